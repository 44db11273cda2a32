// What a lab hands to the window.
#pragma once

#include "files/Palette.h"

#include <cstddef>
#include <span>

namespace gpgpu {

enum class Projection { Map, Terrain, Globe };

struct HeightField {
    std::span<const float> values; ///< row by row
    std::size_t width = 0;
    std::size_t height = 0;
    float lower = 0; ///< the value at the palette's start
    float upper = 1; ///< and at its end
    const Palette* palette = nullptr;
    Projection projection = Projection::Terrain;
    float relief = 0.1F; ///< the height of the whole range, as a share of the longer side
    bool lit = true;
};

/// Round points inside the box [-0.9, 0.9] on both axes.
struct PointCloud {
    std::span<const float> positions;  ///< x, y, x, y, ...
    std::span<const float> velocities; ///< likewise; the speed picks the colour
    float diameter = 0.01F;
    float topSpeed = 1; ///< the speed at the palette's end
    const Palette* palette = nullptr;
};

inline constexpr Colour backgroundColour = {16, 19, 28};
inline constexpr Colour boxColour = {150, 160, 180};

} // namespace gpgpu
