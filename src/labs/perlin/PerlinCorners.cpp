// Mix-ups among a cell's four corners: whose gradient, whose distance vector and whose weight go together.
#include "labs/perlin/PerlinDiagnosis.h"

#include "harness/Stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <optional>
#include <set>
#include <string>
#include <utility>

namespace gpgpu {
namespace {

using Change = Vector (*)(Vector);

Vector AsItIs(Vector gradient) {
    return gradient;
}

/// "(x1, y0)".
std::string NameOf(Vector corner) {
    const auto side = [](char axis, double at) {
        return at == 0 || at == 1 ? fmt::format("{}{}", axis, at + 0.0)
                                  : fmt::format("{}0 {} {}", axis, at < 0 ? '-' : '+', std::abs(at));
    };
    return fmt::format("({}, {})", side('x', corner.real()), side('y', corner.imag()));
}

/// The first of the corners around `middle` for which `holds`, which is the middle if that will do.
std::optional<Vector> FindAround(Vector middle, const auto& holds) {
    for (const double y : {0, -1, 1, -2})
        for (const double x : {0, -1, 1, -2})
            if (holds(middle + Vector(x, y)))
                return middle + Vector(x, y);
    return std::nullopt;
}

/// Whether in every cell, weight `corner` has the gradient that weight `other` has in the cell `step` further on.
bool Agree(const Fit& fit, std::size_t corner, std::size_t other, Vector step, Change change = AsItIs) {
    bool any = false;
    for (int y = 0; y < fit.down; y++)
        for (int x = 0; x < fit.across; x++) {
            const int otherX = x + static_cast<int>(step.real());
            const int otherY = y + static_cast<int>(step.imag());
            if (std::min(otherX, otherY) < 0 || otherX >= fit.across || otherY >= fit.down)
                continue;
            const Vector mine = fit.At(x, y).gradients[corner];
            if (!Near(mine, change(fit.At(otherX, otherY).gradients[other]),
                      gradientTolerance * std::max(std::abs(mine), 1.0)))
                return false;
            any = true;
        }
    return any || fit.across < 2;
}

bool AgreeAsTheyShould(const Fit& fit, std::size_t corner, std::size_t other, Change change = AsItIs) {
    return Agree(fit, corner, other, CornerOffset(corner) - CornerOffset(other), change);
}

/// A distance vector from the wrong place adds gradient . (own corner - that place) to the level. This finds the place
/// that explains the levels of weight `corner` in every cell. The vector may also have the cell's own coordinates in
/// it, `times` times.
std::optional<Vector> OriginOfDistance(const Fit& fit, std::size_t corner, Vector times = 0) {
    return FindAround(CornerOffset(corner), [&](Vector origin) {
        for (int y = 0; y < fit.down; y++)
            for (int x = 0; x < fit.across; x++) {
                const Vector extra = CornerOffset(corner) - origin + Vector(x * times.real(), y * times.imag());
                const Fit::Cell& cell = fit.At(x, y);
                if (std::abs(cell.levels[corner] - Dot(cell.gradients[corner], extra)) >
                    gradientTolerance * std::max(std::abs(extra), 1.0))
                    return false;
            }
        return true;
    });
}

/// The corner that most of the others agree with.
std::size_t SoundestCorner(const Fit& fit) {
    std::array<int, 4> friends{};
    for (std::size_t corner = 0; corner < 4; corner++)
        for (std::size_t other = 0; other < 4; other++)
            friends[corner] += AgreeAsTheyShould(fit, corner, other) ? 1 : 0;
    return std::max_element(friends.begin(), friends.end()) - friends.begin();
}

std::string CauseOfSeam(const Fit& fit, std::size_t corner, std::size_t sound) {
    const std::string name = NameOf(CornerOffset(corner));
    if (std::all_of(fit.cells.begin(), fit.cells.end(),
                    [&](const Fit::Cell& cell) { return Near(cell.gradients[corner], 0, gradientTolerance); }))
        return fmt::format("The corner {} adds nothing to the blend.", name);
    if (Agree(fit, 1, 0, 0) && Agree(fit, 2, 0, 0) && Agree(fit, 3, 0, 0))
        return "All four corners of a cell have the same gradient. Each needs its own, from its own coordinates.";
    const auto owner = FindAround(CornerOffset(corner),
                                  [&](Vector at) { return Agree(fit, corner, sound, at - CornerOffset(sound)); });
    if (owner)
        return fmt::format(
            "Corners are swapped or repeated: the distance vector of {} is dotted with the gradient of {}.", name,
            NameOf(*owner));
    if (AgreeAsTheyShould(fit, corner, sound, [](Vector g) { return -g; }))
        return fmt::format("They differ in sign: the distance vector of {} points the other way than that of {}, or "
                           "its value is subtracted in the blend.",
                           name, NameOf(CornerOffset(sound)));
    if (AgreeAsTheyShould(fit, corner, sound, [](Vector g) { return std::conj(g); }) ||
        AgreeAsTheyShould(fit, corner, sound, [](Vector g) { return -std::conj(g); }))
        return fmt::format("They differ in the sign of one component, so the distance vector of {} does not run from "
                           "the corner to the point along both axes.",
                           name);
    if (AgreeAsTheyShould(fit, corner, sound, [](Vector g) { return Vector(g.imag(), g.real()); }))
        return fmt::format("x and y are exchanged in the dot product for {}.", name);
    bool transposed = true;
    const auto offset = [](std::size_t c) { return std::pair(static_cast<int>(c & 1), static_cast<int>(c >> 1)); };
    for (int y = 1; y + 1 < fit.across; y++)
        for (int x = 1; x + 1 < fit.across; x++)
            transposed &=
                Near(fit.At(x - offset(corner).first, y - offset(corner).second).gradients[corner],
                     fit.At(y - offset(sound).first, x - offset(sound).second).gradients[sound], gradientTolerance);
    if (transposed && fit.across > 3)
        return fmt::format("For {}, the gradient is asked for with x and y exchanged.", name);
    return fmt::format("Gradients differ between neighbouring cells: what {} adds must come from that corner's own "
                       "gradient and nothing else.",
                       name);
}

} // namespace

std::string CauseOfLevels(const Fit& fit, bool& explainsSeams) {
    const double first = fit.cells.at(0).levels[0];
    if (std::all_of(fit.cells.begin(), fit.cells.end(), [&](const Fit::Cell& cell) {
            return std::all_of(cell.levels.begin(), cell.levels.end(), [&](double level) {
                return std::abs(level - first) < 0.01 * std::max(std::abs(first), 1.0);
            });
        }))
        return fmt::format("The noise is shifted by {:.2f}; store it as it is, and leave the scaling to the host.",
                           first);

    std::array<std::optional<Vector>, 4> origins;
    std::set<std::pair<double, double>> distinct;
    bool valuesAreRight = true; // each gradient goes with its own distance vector, under whichever weight
    for (std::size_t corner = 0; corner < 4; corner++) {
        origins[corner] = OriginOfDistance(fit, corner);
        valuesAreRight = valuesAreRight && origins[corner] && Agree(fit, corner, 0, *origins[corner] - *origins[0]);
        if (valuesAreRight)
            distinct.emplace(origins[corner]->real(), origins[corner]->imag());
    }
    explainsSeams = valuesAreRight || std::count(origins.begin(), origins.end(), std::nullopt) > 0;
    if (valuesAreRight && distinct.size() < 4)
        return "One corner's value is used twice in the interpolation, and another corner is left out.";
    for (std::size_t corner = 0; corner < 4; corner++) {
        const std::string name = NameOf(CornerOffset(corner));
        if (origins[corner] == CornerOffset(corner))
            continue;
        if (valuesAreRight)
            return fmt::format(
                "Corners or weights are swapped in the interpolation: the value of {} gets the weight of {}.",
                NameOf(*origins[corner]), name);
        if (origins[corner])
            return fmt::format(
                "A distance vector is taken from the wrong corner: that of {} runs from {} to the point.", name,
                NameOf(*origins[corner]));
        if (OriginOfDistance(fit, corner, {2, 0}) || OriginOfDistance(fit, corner, {0, 2}) ||
            OriginOfDistance(fit, corner, {2, 2}))
            return fmt::format("In the distance vector of {}, the corner is added to P, and should be subtracted.",
                               name);
        if (OriginOfDistance(fit, corner, {1, 0}) || OriginOfDistance(fit, corner, {0, 1}) ||
            OriginOfDistance(fit, corner, {1, 1}))
            return fmt::format("The gradient of {} is dotted with coordinates of P itself, and should be with the "
                               "vector from that corner to P.",
                               name);
        return fmt::format("What {} adds is not 0 at that corner, as a gradient dotted with its distance vector would "
                           "be. The cause is unknown.",
                           name);
    }
    return unknownCause;
}

Fit WithSoundestCornerFirst(Fit fit) {
    const std::size_t sound = SoundestCorner(fit);
    for (Fit::Cell& cell : fit.cells)
        std::swap(cell.gradients[0], cell.gradients[sound]);
    return fit;
}

std::string CheckSeams(const Fit& fit) {
    const std::size_t sound = SoundestCorner(fit);
    for (std::size_t corner = 0; corner < 4; corner++) {
        if (AgreeAsTheyShould(fit, corner, sound))
            continue;
        const auto opinion = [&](std::size_t c, int x, int y) {
            return fit.At(x - static_cast<int>(c & 1), y - static_cast<int>(c >> 1)).gradients[c];
        };
        for (int y = 1; y < fit.down; y++)
            for (int x = 1; x < fit.across; x++)
                if (!Near(opinion(corner, x, y), opinion(sound, x, y), gradientTolerance))
                    Reject(fmt::format("at lattice point ({}, {}), one cell uses the gradient {} and its neighbour {}",
                                       x, y, Describe(opinion(sound, x, y)), Describe(opinion(corner, x, y))),
                           CauseOfSeam(fit, corner, sound));
    }
    return "neighbouring cells agree on the corners that they share";
}

} // namespace gpgpu
