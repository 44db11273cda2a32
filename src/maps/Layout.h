// How a job is cut into tiles and frames, and what their files are called.
#pragma once

#include "maps/NoiseOptions.h"

#include <array>
#include <cstdint>
#include <string>

namespace gpgpu {

/// One tile of one frame.
struct Unit {
    noise::Grid grid;
    std::int64_t x = 0;
    std::int64_t y = 0;
    std::int64_t frame = 0;

    /// `pattern` with {x}, {y} and {frame} filled in.
    std::string Path(std::string pattern) const;
};

class Layout {
public:
    /// Throws InputError if the grid cannot be cut that way.
    Layout(const NoiseOptions& options, noise::Grid whole);

    std::int64_t Count() const { return Tiles() * frames; }
    std::int64_t Tiles() const { return tiles[0] * tiles[1]; }
    std::int64_t Frames() const { return frames; }
    Unit operator[](std::int64_t index) const;

private:
    noise::Grid whole;
    std::array<std::int64_t, 2> tiles;
    std::int64_t edge;
    std::int64_t frames;
    std::array<double, 3> velocity; ///< 0 in a loop, where it is the Scene that moves
};

} // namespace gpgpu
