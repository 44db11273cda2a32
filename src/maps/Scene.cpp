#include "maps/Scene.h"

#include "noise/Seamless.h"

namespace gpgpu {

Scene::Scene(const noise::Node& recipe, const NoiseOptions& options) : graph(recipe) {
    const noise::Grid grid = options.WholeGrid();
    if (options.TilesVolume()) {
        sides = options.VolumeSides();
        const auto period = [&](std::size_t a) { return static_cast<double>(sides[a]) * grid.step; };
        graph = noise::Repeat(recipe, period(0), period(1), period(2));
    }
    if (!options.loop)
        return;
    frames = options.frames;
    for (std::size_t a = 0; a < 3; a++)
        travel[a] = options.map.velocity.value_or(defaultVelocity)[a] * static_cast<double>(frames);
    // A circle needs no fade, but would show as swaying if the map had any extent, or any motion, in its plane.
    const bool flat = grid.surface == noise::Surface::Plane && grid.size.size() == 3 && grid.size[2] == 1;
    circles = (flat || grid.surface == noise::Surface::Tileable) && travel[0] == 0 && travel[1] == 0 &&
              noise::TreatsZLikeW(graph);
}

noise::Node Scene::At(std::int64_t frame) const {
    if (!Loops())
        return graph;
    const double share = static_cast<double>(frame) / static_cast<double>(frames);
    return circles ? noise::RoundACircle(graph, travel[2], share) : noise::FadingBack(graph, travel, share);
}

noise::Grid Scene::ToSample(noise::Grid grid) const {
    if (circles && grid.surface == noise::Surface::Plane)
        grid.size.push_back(1);
    for (std::size_t a = 0; a < 3 && sides[a] > 0; a++) // a closed lattice repeats only within 2^31 cells
        grid.origin[a] %= sides[a];
    return grid;
}

} // namespace gpgpu
