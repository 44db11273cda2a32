// How a step of the all-pairs kernel is cut into launches and work-groups.
#pragma once

#include "compute/NamedKernel.h"
#include "compute/Program.h"

#include <vector>

namespace gpgpu {

struct ParticleLaunch {
    std::size_t first; ///< the global offset
    std::size_t items;
    std::size_t group;
};

/// A smaller group leaves most of a GPU's lanes idle.
inline constexpr std::size_t smallestGoodGroup = 32;

/// The handout promises exactly one work-item for each particle, and kernels written from it have no guard. So the
/// launches are never rounded up, unless the kernel insists on a group size of its own.
std::vector<ParticleLaunch> PlanLaunches(const NamedKernel& kernel, const Device& device, const KernelSource& source,
                                         std::size_t count);

} // namespace gpgpu
