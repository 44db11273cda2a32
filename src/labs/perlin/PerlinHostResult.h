// What a Perlin host class makes of the values that it has read back: their range, and the picture.
#pragma once

#include "harness/HostCourse.h"

#include <cstddef>

namespace gpgpu {

struct PictureShape {
    std::size_t columns = 0;
    std::size_t rows = 0;
    std::size_t groups = 0; ///< that were launched

    /// From a run that has a launch.
    explicit PictureShape(const HostRun& run);
    std::size_t Pixels() const { return columns * rows; }
};

// Each takes a run whose values have reached ShowTerrain().
void CheckRange(const HostRun& run);
void CheckPngCall(const HostRun& run);
void CheckLevels(const HostRun& run);

} // namespace gpgpu
