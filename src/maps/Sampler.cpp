#include "maps/Sampler.h"

#include "base/Strings.h"
#include "cli/Console.h"
#include "files/Matrix.h"
#include "noise/Graph.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gpgpu {
namespace {

/// Up to this many lattice cells from the origin, a float is within 1e-5 of a cell of the true place.
constexpr double floatReach = 128;

std::string DescribeSample(const noise::Grid& grid, std::size_t sample) {
    std::vector<std::string> index;
    for (std::size_t a = 0; a < grid.size.size(); sample /= grid.size[a], a++)
        index.push_back(std::to_string(grid.origin[a] + static_cast<std::int64_t>(sample % grid.size[a])));
    return "(" + Join(index) + ")";
}

} // namespace

PointList PointList::Load(const std::string& path, const noise::Node& graph) {
    Matrix matrix = ReadMatrix(path, {"x", "y", "z", "w", "x5", "x6", "x7", "x8", "x9", "x10"}, 1);
    if (!matrix.ignored.empty())
        Note(fmt::format("{} has points in {} dimensions, and these columns are not used: {}", path, matrix.columns,
                         Join(matrix.ignored)));
    PointList list{static_cast<int>(matrix.columns), std::move(matrix.values), {}};
    const double limit = floatReach / noise::Summarize(graph).finest;
    if (std::all_of(list.coordinates.begin(), list.coordinates.end(), [&](double c) { return std::abs(c) <= limit; }))
        list.asFloats.assign(list.coordinates.begin(), list.coordinates.end());
    return list;
}

Sampler::Sampler(noise::Generator& generator, Scene chosen, const PointList* points)
    : generator(generator), scene(std::move(chosen)), points(points) {
    generator.SetGraph(scene.At(frame));
}

void Sampler::GoToFrame(std::int64_t next) {
    if (std::exchange(frame, next) == next || !scene.Loops())
        return;
    generator.SetGraph(scene.At(frame));
    latest.reset();
}

noise::Range Sampler::Fill(const noise::Grid& grid, std::span<float> values) {
    if (points == nullptr)
        return generator.Fill(scene.ToSample(grid), values);
    const auto fill = [&](const auto& all) {
        return generator.Fill(
            std::span(all).subspan(grid.origin[0] * points->dimensions, values.size() * points->dimensions),
            points->dimensions, values);
    };
    return points->asFloats.empty() ? fill(points->coordinates) : fill(points->asFloats);
}

void Sampler::WarmUp(noise::Grid grid) {
    std::fill(grid.size.begin(), grid.size.end(), 1);
    float value = 0;
    Fill(grid, {&value, 1});
}

std::shared_ptr<const Sampler::Piece> Sampler::Sample(const noise::Grid& grid, bool afresh) {
    if (!afresh && latest && latest->grid.size == grid.size && latest->grid.origin == grid.origin &&
        latest->grid.shift == grid.shift)
        return latest;
    if (!afresh || latest.use_count() != 1) // a writer on another thread may have it
        latest = std::make_shared<Piece>();
    latest->grid = grid;
    latest->values.resize(grid.Count());
    const Stopwatch stopwatch;
    latest->range = Fill(grid, latest->values);
    milliseconds += stopwatch.Milliseconds();

    if (!latest->range.finite && !trouble) {
        const auto first = std::find_if(latest->values.begin(), latest->values.end(),
                                        [](float value) { return !std::isfinite(value); });
        trouble =
            fmt::format("the first NaN or infinity is at {} {}. Look for a division by 0, or power() of a negative "
                        "number; abs() or clamp() can keep those away",
                        points != nullptr ? "point" : "sample", DescribeSample(grid, first - latest->values.begin()));
    }
    return latest;
}

} // namespace gpgpu
