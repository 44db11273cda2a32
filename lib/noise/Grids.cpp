#include "noise/Grids.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

namespace gpgpu::noise {
namespace {

constexpr double maxGridSamples = 1e13;

} // namespace

std::size_t Grid::Count() const {
    if (size.empty() || size.size() > maxAxes)
        throw InputError(fmt::format("a grid has 1 to {} axes, not {}", maxAxes, size.size()));
    if (origin.size() > size.size())
        throw InputError(fmt::format("the origin has {} axes and the size only {}; add x1 to the size for a slice",
                                     origin.size(), size.size()));
    if (!(step >= 1e-12 && step <= 1e9))
        throw InputError(fmt::format("the step must be from 1e-12 to 1e9, not {}", step));
    if (!std::all_of(shift.begin(), shift.end(), [](double along) { return std::abs(along) <= 1e15; }))
        throw InputError("the shift must be finite, and at most 1e15");
    if (surface != Surface::Plane && (size.size() != 2 || map[0] < 0 || map[1] < 0))
        throw InputError(surface == Surface::Tileable
                             ? "only a 2D grid can be a tileable surface; Repeat() makes a volume tile"
                             : "only a 2D map can be wrapped round a surface; give a size like 1024x512");
    double count = 1;
    for (std::size_t a = 0; a < size.size(); a++) {
        if (size[a] < 1)
            throw InputError(fmt::format("a grid's sides are at least 1, not {}", size[a]));
        if (a < origin.size() && origin[a] > std::numeric_limits<std::int64_t>::max() - size[a])
            throw InputError("the origin plus the size does not fit in 64 bits; move the origin nearer to 0");
        count *= static_cast<double>(size[a]);
    }
    if (count > maxGridSamples)
        throw InputError(fmt::format("the grid has {:.3g} samples, and the limit is {:g}; ask for a smaller size",
                                     count, maxGridSamples));
    return static_cast<std::size_t>(count);
}

Grid Completed(Grid grid) {
    grid.Count();
    grid.origin.resize(grid.size.size());
    for (std::size_t a = 0; a < 2 && grid.surface != Surface::Plane; a++)
        grid.map[a] = grid.map[a] != 0 ? grid.map[a] : grid.size[a];
    return grid;
}

int DimensionsOf(const Grid& grid) {
    return grid.surface == Surface::Plane      ? static_cast<int>(grid.size.size())
           : grid.surface == Surface::Tileable ? 4
                                               : 3;
}

std::array<double, 2> RadiiOf(const Grid& completed) {
    const double perSample = completed.step / (2 * std::numbers::pi);
    return {static_cast<double>(completed.map[0]) * perSample, static_cast<double>(completed.map[1]) * perSample};
}

Point SamplePoint(const Grid& completed, std::size_t sample) {
    std::array<std::int64_t, maxAxes> index{};
    Point p{};
    for (std::size_t a = 0; a < completed.size.size(); a++) {
        const auto side = static_cast<std::size_t>(completed.size[a]);
        index[a] = completed.origin[a] + static_cast<std::int64_t>(sample % side);
        p[a] = static_cast<double>(index[a]) * completed.step;
        sample /= side;
    }
    if (completed.surface != Surface::Plane) {
        // Samples are at the pixels' centres. A sphere's rows go half a turn, from pole to pole.
        const auto angle = [&](std::size_t a, std::int64_t period) {
            return 2 * std::numbers::pi * (static_cast<double>(index[a] % period) + 0.5) / static_cast<double>(period);
        };
        const double u = angle(0, completed.map[0]);
        const double v = angle(1, completed.map[1] * (completed.surface == Surface::Sphere ? 2 : 1));
        const auto [big, small] = RadiiOf(completed);
        const auto ring = [u](double radius, double y, double w) {
            return Point{radius * std::cos(u), y, radius * std::sin(u), w};
        };
        switch (completed.surface) {
        case Surface::Cylinder: p = ring(big, p[1], 0); break;
        case Surface::Sphere: p = ring(big * std::sin(v), big * std::cos(v), 0); break;
        case Surface::Torus: p = ring(big + small * (1 + std::cos(v)), small * std::sin(v), 0); break;
        default: p = ring(big, small * std::sin(v), small * std::cos(v));
        }
    }
    for (std::size_t a = 0; a < 3; a++)
        p[a] += completed.shift[a];
    return p;
}

void ForEachPiece(const Grid& grid, std::size_t maxSamples,
                  const std::function<void(const Grid&, std::size_t)>& visit) {
    const Grid whole = Completed(grid);
    // Axes before `cut` are whole in every piece, and those after it are one sample thick.
    std::size_t cut = 0;
    std::size_t slab = 1;
    while (cut + 1 < whole.size.size() && slab * whole.size[cut] <= maxSamples)
        slab *= whole.size[cut++];
    auto thickness = static_cast<std::int64_t>(maxSamples / slab);
    if (thickness < whole.size[cut] && thickness > 32)
        thickness -= thickness % 32; // whole blocks

    Grid piece = whole;
    for (std::size_t first = 0, count = whole.Count(); first < count; first += slab * piece.size[cut]) {
        auto rest = static_cast<std::int64_t>(first / slab);
        for (std::size_t a = cut; a < whole.size.size(); a++) {
            const std::int64_t index = rest % whole.size[a];
            piece.origin[a] = whole.origin[a] + index;
            piece.size[a] = a == cut ? std::min(thickness, whole.size[a] - index) : 1;
            rest /= whole.size[a];
        }
        visit(piece, first);
    }
}

void Merge(Range& range, const Range& other) {
    range = {std::min(range.min, other.min), std::max(range.max, other.max), range.finite && other.finite};
}

Range EmptyRange() {
    return {std::numeric_limits<float>::infinity(), -std::numeric_limits<float>::infinity(), true};
}

} // namespace gpgpu::noise
