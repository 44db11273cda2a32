// Mistakes in the gradients that the fit has recovered.
#include "labs/perlin/PerlinDiagnosis.h"

#include "harness/Stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include <optional>
#include <string>

#include <utility>
#include <vector>

namespace gpgpu {
namespace {

using std::numbers::pi;
/// The mean of cos(4 x angle) is minus this for the direction of a random point in a square.
constexpr double squareLean = pi - 3;

/// One for each lattice point, row by row.
std::vector<Vector> GradientsOf(const Fit& fit) {
    std::vector<Vector> gradients(fit.cells.size());
    std::transform(fit.cells.begin(), fit.cells.end(), gradients.begin(),
                   [](const Fit::Cell& cell) { return cell.gradients[0]; });
    return gradients;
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

/// The mean of the directions, with every angle multiplied by `k`. It is near 0 if all are equally likely.
Vector Harmonic(const std::vector<Vector>& gradients, int k) {
    Vector sum = 0;
    for (const Vector gradient : gradients)
        sum += std::polar(1.0, k * std::arg(gradient));
    return sum / static_cast<double>(gradients.size());
}

/// The place whose gradient is best foretold by that at (x, y), if any is, and how well: 0 for random ones, 1 at worst.
std::optional<std::pair<std::string, double>> FindPattern(const Fit& fit) {
    // Without their mean, so that a lean towards one side is no pattern.
    std::vector<Vector> turns = GradientsOf(fit);
    const Vector mean = Harmonic(turns, 1);
    for (Vector& turn : turns)
        turn = std::polar(1.0, std::arg(turn)) - mean;
    const double spread = 1 - std::norm(mean);
    if (spread < 1e-6)
        return fit.cells.size() > 1 ? std::optional(std::pair("(x+1, y+0)", 1.0)) : std::nullopt;

    std::optional<std::pair<std::string, double>> found;
    const auto compare = [&](const std::string& relation, const auto& partner) {
        Vector sum = 0;
        double count = 0;
        for (int y = 0; y < fit.down && !found; y++)
            for (int x = 0; x < fit.across; x++)
                if (const auto [px, py] = partner(x, y); px >= 0 && px < fit.across && py < fit.down) {
                    sum += turns[y * fit.across + x] * std::conj(turns[py * fit.across + px]) / spread;
                    count++;
                }
        if (count > 0 && std::abs(sum) / count > std::max(0.45, std::min(std::sqrt(36 / count), count > 15 ? 0.93 : 9)))
            found.emplace(relation, std::min(std::abs(sum) / count, 1.0));
    };
    for (int dy = 0; dy <= 16; dy++)
        for (int dx = dy == 0 ? 1 : -16; dx <= 16; dx++)
            compare(fmt::format("(x{:+}, y{:+})", dx, dy), [=](int x, int y) { return std::pair(x + dx, y + dy); });
    compare("(y, x)", [](int x, int y) { return std::pair(x > y ? y : -1, x); });
    return found;
}

bool HaveOneLength(const std::vector<Vector>& gradients) {
    return std::all_of(gradients.begin(), gradients.end(), [&](Vector g) {
        return std::abs(std::abs(g) / std::abs(gradients[0]) - 1) < gradientTolerance;
    });
}

void RefuseLean(const std::vector<Vector>& gradients) {
    // Chance gives one of these less than once in 10,000 pictures.
    const auto count = static_cast<double>(gradients.size());
    const char* const rule = "every direction must be equally likely.";
    for (const int k : {1, 2, 4, 3}) {
        const Vector lean = Harmonic(gradients, k);
        const bool likeSquare = k == 4 && -lean.real() * std::sqrt(2 * count) > 3.9;
        if (std::abs(lean) < 0.05 || (std::norm(lean) * count < 13 && !likeSquare))
            continue;
        const double favoured = std::arg(lean) / k;
        const auto near = std::count_if(gradients.begin(), gradients.end(),
                                        [&](Vector g) { return std::cos(k * (std::arg(g) - favoured)) > 0; });
        Reject(fmt::format("{:.0f}% of {} gradients point into the half of the circle that lies nearest to {:.0f} "
                           "degrees{}, and 50% should",
                           100 * static_cast<double>(near) / count, count, favoured * 180 / pi + 0.0,
                           k == 1 ? "" : fmt::format(" and every {} from there", 360 / k)),
               likeSquare ? fmt::format("The diagonals are favoured, as when the two components are drawn apart, which "
                                        "is a point in a square; {}",
                                        rule)
                          : fmt::format("The gradients favour a part of the circle; {}", rule));
    }
}

} // namespace

std::string CheckLengths(const Fit& fit) {
    const std::vector<Vector> gradients = GradientsOf(fit);
    const auto [shortest, longest] = std::minmax_element(gradients.begin(), gradients.end(),
                                                         [](Vector a, Vector b) { return std::abs(a) < std::abs(b); });
    const auto worst = std::abs(std::abs(*shortest) - 1) > std::abs(std::abs(*longest) - 1) ? shortest : longest;
    if (IsSetOf2002(gradients))
        return "the 2002 set";
    if (std::abs(std::abs(*worst) - 1) < gradientTolerance)
        return "all have unit length";
    const auto all = [&](const auto& holds) { return std::all_of(gradients.begin(), gradients.end(), holds); };
    const auto index = worst - gradients.begin();
    Reject(fmt::format("the gradient at lattice point ({}, {}) is {}, of length {:.3f} and not 1", index % fit.across,
                       index / fit.across, Describe(*worst), std::abs(*worst)),
           HaveOneLength(gradients)
               ? "All are this long, so the gradients are not unit length, or the noise is multiplied by that."
           : all([](Vector g) { return std::abs(std::abs(g.real()) - std::abs(g.imag())) < gradientTolerance; })
               ? "The gradients are not unit length, and their two components are always the same, as with cos for "
                 "both, or without (float2) before a pair."
           : all([](Vector g) { return std::abs(g.real()) < gradientTolerance; }) ||
                   all([](Vector g) { return std::abs(g.imag()) < gradientTolerance; })
               ? "One component is always 0: the gradient lacks it, or the dot product leaves it out."
               : "The gradients are not unit length: only their direction should be random.");
}

bool NeedsMoreGradients(const Fit& fit) {
    const std::vector<Vector> gradients = GradientsOf(fit);
    const auto count = static_cast<double>(gradients.size());
    const auto hints = [&](int k) { return std::norm(Harmonic(gradients, k)) * count > 4; };
    return count < 3000 &&
           (hints(1) || hints(2) || (Harmonic(gradients, 4).real() + squareLean) * std::sqrt(2 * count) < 3.3);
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
    double counted = angles.front();
    for (std::size_t i = 0; i + 1 < angles.size(); i++) {
        widest = angles[i + 1] - angles[i] > angles[widest + 1] - angles[widest] ? i : widest;
        if (angles[i + 1] - counted > 1) {
            counted = angles[i + 1];
            distinct++;
        }
    }
    // By chance alone, a gap beyond this limit comes less than once in a million pictures. A table of 16
    // directions is good enough.
    const auto count = static_cast<double>(gradients.size());
    const double gap = angles[widest + 1] - angles[widest];
    // With a pattern there are only a few different gradients, and those say little about the rest.
    if ((gap < 170 || distinct < 16) && FindPattern(fit))
        throw NotYet();
    if (!HaveOneLength(gradients) && distinct < 16) // the same mistake as that of their length
        throw NotYet();
    if (gap > std::max(25.0, 360 * (std::log(count) + 14) / count))
        Reject(
            fmt::format("of {} gradients, none points between {:.0f} and {:.0f} degrees", count, angles[widest],
                        angles[widest + 1]),
            distinct < 16
                ? fmt::format("The gradients cover only part of the circle, with just {} of its directions.", distinct)
                : "The gradients cover only part of the circle; every direction must be equally likely.");
    RefuseLean(gradients);
    return "they go all round the circle";
}

std::string CheckRandomness(const Fit& fit) {
    if (const auto pattern = FindPattern(fit))
        Reject(fmt::format(
                   "the gradient at (x, y) foretells the one at {} with a correlation of {:.2f}, where 0 was expected",
                   pattern->first, pattern->second),
               std::abs(Harmonic(GradientsOf(fit), 1)) > 0.999999
                   ? "The gradients are not random at all: every corner has the same one."
                   : "The gradients are not random enough: pseudo_rand must mix both coordinates, each in its own way, "
                     "with no pattern left.");
    return "no pattern from corner to corner";
}

} // namespace gpgpu
