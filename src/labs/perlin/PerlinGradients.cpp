// Mistakes in the gradients that the fit has recovered.
#include "labs/perlin/PerlinDiagnosis.h"

#include "harness/Stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

using std::numbers::pi;
constexpr double gradientTolerance = 0.02;

/// One for each lattice point, row by row.
std::vector<Vector> GradientsOf(const Fit& fit) {
    std::vector<Vector> gradients(fit.cells.size());
    std::transform(fit.cells.begin(), fit.cells.end(), gradients.begin(),
                   [](const Fit::Cell& cell) { return cell.gradients[0]; });
    return gradients;
}

/// The first lattice point about which the four cells around it disagree, with two of their opinions.
std::optional<std::tuple<int, int, Vector, Vector>> FindSeam(const Fit& fit, const std::array<std::size_t, 4>& order,
                                                             Vector (*seen)(Vector)) {
    for (int y = 1; y < fit.side; y++)
        for (int x = 1; x < fit.side; x++) {
            const auto opinion = [&](std::size_t c) {
                return fit.At(x - static_cast<int>(order[c] & 1), y - static_cast<int>(order[c] >> 1)).gradients[c];
            };
            for (std::size_t c = 1; c < 4; c++)
                if (std::abs(seen(opinion(c)) - seen(opinion(0))) > gradientTolerance)
                    return std::tuple(x, y, opinion(0), opinion(c));
        }
    return std::nullopt;
}

Vector AsItIs(Vector gradient) {
    return gradient;
}

/// Perlin's 2002 set, seen from above: the four diagonals, with or without the axes. Made unit length, it is known by
/// the axes being twice as common as the diagonals.
bool IsSetOf2002(const std::vector<Vector>& gradients) {
    std::array<double, 8> counts{};
    bool longDiagonals = true;
    bool unitDiagonals = true;
    for (const Vector gradient : gradients) {
        const auto octant = static_cast<std::size_t>(std::lround(std::arg(gradient) / (pi / 4)) + 8) % 8;
        const auto near = [&](double length) {
            return std::abs(gradient - std::polar(length, static_cast<double>(octant) * pi / 4)) < gradientTolerance;
        };
        longDiagonals = longDiagonals && near(octant % 2 == 1 ? std::numbers::sqrt2 : 1);
        unitDiagonals = unitDiagonals && near(1);
        counts[octant] += 1 / static_cast<double>(gradients.size());
    }
    const double onAxes = counts[0] + counts[2] + counts[4] + counts[6];
    const bool complete =
        gradients.size() < 150 || (std::min({counts[1], counts[3], counts[5], counts[7]}) > 0 &&
                                   (onAxes == 0 || std::min({counts[0], counts[2], counts[4], counts[6]}) > 0));
    return complete && (longDiagonals || (unitDiagonals && onAxes > 0.57));
}

} // namespace

bool IsSeamless(const Fit& fit, const std::array<std::size_t, 4>& order) {
    return !FindSeam(fit, order, AsItIs);
}

std::string CheckSeams(const Fit& fit) {
    std::array<std::size_t, 4> order = {0, 1, 2, 3};
    const auto seam = FindSeam(fit, order, AsItIs);
    if (!seam)
        return "neighbouring cells agree on the corners that they share";
    const auto [x, y, mine, theirs] = *seam;
    const std::string facts =
        fmt::format("at lattice point ({}, {}), one cell uses the gradient {} and its neighbour {}", x, y,
                    Describe(mine), Describe(theirs));
    if (!FindSeam(fit, order, [](Vector g) { return Vector(std::abs(g.real()), std::abs(g.imag())); }))
        Reject(facts, "They differ in sign only, so the distance vectors do not all point the same way, from the "
                      "corner to the point.");
    while (std::next_permutation(order.begin(), order.end()))
        if (IsSeamless(fit, order))
            Reject(facts, "Corners are swapped: a gradient is dotted with another corner's distance vector.");
    Reject(facts, "Gradients differ between neighbouring cells: a corner's gradient must come from that corner's own "
                  "coordinates and nothing else.");
}

std::string CheckLengths(const Fit& fit) {
    const std::vector<Vector> gradients = GradientsOf(fit);
    const auto [shortest, longest] = std::minmax_element(gradients.begin(), gradients.end(),
                                                         [](Vector a, Vector b) { return std::abs(a) < std::abs(b); });
    const auto worst = std::abs(std::abs(*shortest) - 1) > std::abs(std::abs(*longest) - 1) ? shortest : longest;
    if (IsSetOf2002(gradients))
        return "the 2002 set";
    if (std::abs(std::abs(*worst) - 1) < gradientTolerance)
        return "all have unit length";
    const auto index = worst - gradients.begin();
    Reject(fmt::format("the gradient at lattice point ({}, {}) is {}, of length {:.3f} and not 1", index % fit.side,
                       index / fit.side, Describe(*worst), std::abs(*worst)),
           std::abs(*longest) - std::abs(*shortest) < gradientTolerance
               ? "All are this long, so the gradients are not unit length, or the noise is multiplied by that."
               : "The gradients are not unit length: only their direction should be random.");
}

std::string CheckDirections(const Fit& fit) {
    const std::vector<Vector> gradients = GradientsOf(fit);
    if (IsSetOf2002(gradients))
        return "every direction of the 2002 set occurs";
    std::vector<double> angles(gradients.size());
    std::transform(gradients.begin(), gradients.end(), angles.begin(), [](Vector g) { return std::arg(g) * 180 / pi; });
    std::sort(angles.begin(), angles.end());
    angles.push_back(angles.front() + 360);
    std::size_t widest = 0;
    std::size_t distinct = 0;
    for (std::size_t i = 0; i + 1 < angles.size(); i++) {
        widest = angles[i + 1] - angles[i] > angles[widest + 1] - angles[widest] ? i : widest;
        distinct += angles[i + 1] - angles[i] > 0.2 ? 1 : 0;
    }
    // By chance alone, a gap or a lean beyond these limits comes less than once in a million pictures. A table of 16
    // directions is good enough.
    const auto count = static_cast<double>(gradients.size());
    const double gap = angles[widest + 1] - angles[widest];
    if (gap > std::max(25.0, 360 * (std::log(count) + 14) / count))
        Reject(fmt::format("of {} gradients, none points between {:.0f} and {:.0f} degrees", count, angles[widest],
                           angles[widest + 1]),
               distinct < 16 ? fmt::format("The gradients are not random enough: they cover only part of the circle, "
                                           "with just {} of its directions.",
                                           distinct)
                             : "The gradients cover only part of the circle; every direction must be equally likely.");
    const Vector mean = std::accumulate(gradients.begin(), gradients.end(), Vector()) / count;
    if (std::abs(mean) > std::sqrt(14 / count))
        Reject(fmt::format("the mean of {} gradients is {}, and should be near (0, 0)", count, Describe(mean)),
               "The gradients favour one part of the circle; every direction must be equally likely.");
    return "they go all round the circle";
}

std::string CheckRandomness(const Fit& fit) {
    // How well the gradient at one lattice point foretells that at a partner, even if turned: 0 for random ones, 1 at
    // worst.
    const auto refuseIfRelated = [&](const std::string& relation, const auto& partner) {
        Vector sum = 0;
        double count = 0;
        for (int y = 0; y < fit.side; y++)
            for (int x = 0; x < fit.side; x++)
                if (const auto [px, py] = partner(x, y); px >= 0 && px < fit.side && py < fit.side) {
                    sum += std::polar(1.0, std::arg(fit.At(x, y).gradients[0]) - std::arg(fit.At(px, py).gradients[0]));
                    count++;
                }
        if (count > 0 && std::abs(sum) / count > std::max(0.45, std::sqrt(36 / count)))
            Reject(
                fmt::format(
                    "the gradient at (x, y) foretells the one at {} with a correlation of {:.2f}, where 0 was expected",
                    relation, std::abs(sum) / count),
                "The gradients are not random enough: pseudo_rand must mix both coordinates, each in its own way, with "
                "no pattern left.");
    };
    for (int dy = 0; dy <= 16; dy++)
        for (int dx = dy == 0 ? 1 : -16; dx <= 16; dx++)
            refuseIfRelated(fmt::format("(x{:+}, y{:+})", dx, dy),
                            [=](int x, int y) { return std::pair(x + dx, y + dy); });
    refuseIfRelated("(y, x)", [](int x, int y) { return std::pair(x > y ? y : -1, x); });
    return "no pattern from corner to corner";
}

} // namespace gpgpu
