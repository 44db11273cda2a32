// The graph that a job samples in each frame: the recipe's own, made to tile or to loop if that was asked for.
#pragma once

#include "maps/NoiseOptions.h"

#include <array>
#include <cstdint>

namespace gpgpu {

class Scene {
public:
    Scene(const noise::Node& recipe, const NoiseOptions& options);

    noise::Node At(std::int64_t frame) const;
    /// Whether At() depends on the frame. Otherwise it is the grid that moves.
    bool Loops() const { return frames > 0; }
    /// The grid to sample for one that is written. A loop may need one more dimension.
    noise::Grid ToSample(noise::Grid grid) const;

private:
    noise::Node graph;
    std::array<std::int64_t, 3> sides{}; ///< of a volume that tiles
    std::int64_t frames = 0;             ///< of a loop
    std::array<double, 3> travel{};
    bool circles = false;
};

} // namespace gpgpu
