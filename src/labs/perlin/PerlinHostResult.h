// What a Perlin host class does with the kernel's values: reading them back, their range, and the picture.
#pragma once

#include "harness/HostCourse.h"

#include <array>
#include <cstddef>

namespace gpgpu {

inline constexpr std::array<const char*, 3> perlinBuffers = {"output_noise", "workgroup_min", "workgroup_max"};

struct PictureShape {
    std::size_t columns = 0;
    std::size_t rows = 0;
    std::size_t groups = 0; ///< that were launched

    /// From a run that has a launch.
    explicit PictureShape(const HostRun& run);
    std::size_t Pixels() const { return columns * rows; }
};

Verdict CheckPerlinReading(const HostRun& run);
// Each of these takes a run whose values have reached ShowTerrain().
void CheckRange(const HostRun& run);
void CheckPngCall(const HostRun& run);
void CheckLevels(const HostRun& run);

} // namespace gpgpu
