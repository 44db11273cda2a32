// How a step of the all-pairs kernel is cut into launches and work-groups.
#pragma once

#include "compute/Program.h"
#include "harness/BoundKernel.h"

#include <string>
#include <vector>

namespace gpgpu {

struct ParticleLaunch {
    std::size_t first; ///< the global offset
    std::size_t items;
    std::size_t group;
};

struct ParticlePlan {
    std::vector<ParticleLaunch> launches;
    std::string remark; ///< why the groups are small, if they are
};

/// The handout promises exactly one work-item for each particle, and kernels written from it have no guard. So the
/// launches are never rounded up, unless the kernel insists on a group size of its own.
ParticlePlan PlanLaunches(const BoundKernel& kernel, const Device& device, const KernelSource& source,
                          std::size_t count, std::size_t wantedGroup);

} // namespace gpgpu
