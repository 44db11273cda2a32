// Turns heights into 8-bit pixels: grey, a palette's colours, hill shading, or a normal map.
#pragma once

#include "files/Palette.h"

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace gpgpu {

struct Colouring {
    enum Normals { None, OpenGl, DirectX };

    float lower = 0;
    float upper = 1;
    std::optional<Palette> palette; ///< none is grey
    bool shade = false;
    Normals normals = None;
    float rise = 1; ///< the height of the whole range, in pixels

    int Channels() const { return palette || normals != None ? 3 : 1; }
    /// Slopes need one more sample on every side of the picture.
    bool NeedsBorder() const { return shade || normals != None; }

    /// `values` is whole rows of a picture `width` pixels wide, with their border if that is needed.
    std::vector<std::uint8_t> Paint(std::span<const float> values, std::size_t width) const;
};

} // namespace gpgpu
