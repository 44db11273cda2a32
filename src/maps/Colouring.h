// Turns heights into 8-bit pixels: grey, a palette's colours, hill shading, or a normal map.
#pragma once

#include "files/Palette.h"

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace gpgpu {

struct Colouring {
    enum Normals { None, OpenGl, DirectX };

    float lower = 0;
    float upper = 1;
    std::optional<std::array<float, 2>> heights; ///< what `lower` and `upper` become in a file of floats
    std::optional<Palette> palette;              ///< none is grey
    bool shade = false;
    Normals normals = None;
    float rise = 1; ///< the height of the whole range, in pixels

    /// What a file of floats holds for a value.
    float HeightOf(float value) const {
        if (!heights)
            return value;
        const double share =
            upper > lower ? (static_cast<double>(value) - lower) / (static_cast<double>(upper) - lower) : 0.5;
        return static_cast<float>((1 - share) * (*heights)[0] + share * (*heights)[1]);
    }

    int Channels() const { return palette || normals != None ? 3 : 1; }
    /// Slopes need one more sample on every side of the picture.
    bool NeedsBorder() const { return shade || normals != None; }

    /// `values` is whole rows of a picture `width` pixels wide, with their border if that is needed.
    std::vector<std::uint8_t> Paint(std::span<const float> values, std::size_t width) const;
};

} // namespace gpgpu
