// Mistakes within a cell, told apart by which mistaken formula fits the picture.
#include "labs/perlin/PerlinDiagnosis.h"

#include "harness/Stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <set>
#include <string>

namespace gpgpu {
namespace {

/// A distance vector from the wrong corner adds gradient . (own corner - that corner) to the level. This finds the
/// corner that explains the levels of weight `corner` in every cell.
std::optional<std::size_t> OriginOfDistance(const Fit& fit, std::size_t corner) {
    for (std::size_t origin = 0; origin < 4; origin++)
        if (std::all_of(fit.cells.begin(), fit.cells.end(), [&](const Fit::Cell& cell) {
                return std::abs(cell.levels[corner] -
                                Dot(cell.gradients[corner], CornerOffset(corner) - CornerOffset(origin))) < 0.02;
            }))
            return origin;
    return std::nullopt;
}

bool TwoCornersAlike(const Fit& fit) {
    for (std::size_t a = 0; a < 4; a++)
        for (std::size_t b = 0; b < a; b++)
            if (std::all_of(fit.cells.begin(), fit.cells.end(), [&](const Fit::Cell& cell) {
                    return std::abs(cell.gradients[a] - cell.gradients[b]) < 0.02;
                }))
                return true;
    return false;
}

/// The weights are right, and the corners' predictions are not 0 at the corners.
std::string CauseOfLevels(const Fit& fit) {
    const double first = fit.cells.at(0).levels[0];
    if (std::all_of(fit.cells.begin(), fit.cells.end(), [&](const Fit::Cell& cell) {
            return std::all_of(cell.levels.begin(), cell.levels.end(),
                               [&](double level) { return std::abs(level - first) < 0.01; });
        }))
        return fmt::format("The noise is shifted by {:.2f}; store it as it is, and leave the scaling to the host.",
                           first);
    std::set<std::size_t> origins;
    for (std::size_t corner = 0; corner < 4; corner++)
        if (const auto origin = OriginOfDistance(fit, corner))
            origins.insert(*origin);
    if (!IsSeamless(fit, {0, 1, 2, 3}) && origins.size() == 4)
        return "Corners or weights are swapped in the interpolation: a corner's value gets the weight of another "
               "corner.";
    if (TwoCornersAlike(fit))
        return "One corner's value is used twice in the interpolation, and another corner is left out.";
    return "A distance vector is taken from the wrong corner: each must run from its own corner to the point.";
}

std::string CauseOfMisfit(const Field& field) {
    const auto fits = [&](const Model& model) { return FitModel(field, model).holds; };
    const char* const valueNoise =
        "This is value noise: the corners have random values, where each should have a random "
        "gradient that is dotted with its distance vector.";
    const std::string linear =
        "The interpolation is linear, which shows the lattice as creases: the weights must go through smooth_step";
    if (fits({.fadeX = LinearFade, .fadeY = LinearFade, .hasLevels = true, .hasGradients = false}))
        return valueNoise;
    if (fits({.fadeX = LinearFade, .fadeY = LinearFade, .hasLevels = true}))
        return linear + ".";
    for (const FadeCurve fade : {CubicFade, QuinticFade}) {
        const auto unit = [](Vector place, Vector corner) { return (place - corner) / std::abs(place - corner); };
        const auto faded = [fade](Vector place, Vector corner) {
            return Vector(fade(place.real()), fade(place.imag())) - corner;
        };
        if (fits({.fadeX = fade, .fadeY = fade, .hasLevels = true, .hasGradients = false}))
            return valueNoise;
        if (const Fit fit = FitModel(field, {.fadeX = fade, .fadeY = fade, .hasLevels = true}); fit.holds)
            return CauseOfLevels(fit);
        if (fits({.fadeX = LinearFade, .fadeY = fade}) || fits({.fadeX = fade, .fadeY = LinearFade}))
            return linear + " along both axes, not just one.";
        if (fits({.fadeX = fade, .fadeY = fade, .reach = unit}))
            return "The distance vectors are normalised; only the gradients should be.";
        if (fits({.fadeX = fade, .fadeY = fade, .reach = faded}))
            return "The distance vectors have gone through smooth_step; only the weights should.";
    }
    if (*std::min_element(field.values.begin(), field.values.end()) >= 0)
        return "No value is negative, and half of them should be: store the noise as it is.";
    if (EstimateScale(field) == field.scale)
        return "The noise is 0 at the lattice points, as it should be, so look at the blend between them: smooth_step "
               "is "
               "probably neither the cubic nor the quintic.";
    return "The noise is not 0 at the lattice points; look at how a pixel becomes P, at rounding P down to its cell, "
           "and at smooth_step.";
}

} // namespace

std::string CheckSmooth(const Field& field) {
    const auto [lowest, highest] = std::minmax_element(field.values.begin(), field.values.end());
    if (*highest - *lowest < 1e-5F)
        Reject(fmt::format("every pixel is {:.4g}, and hills and valleys were expected", *lowest),
               "Either no noise is computed yet, or P is always a whole number, where Perlin noise is 0.");
    const double mean =
        std::accumulate(field.values.begin(), field.values.end(), 0.0) / static_cast<double>(field.values.size());
    std::array<double, 2> steps{};
    double spread = 0;
    double level = 0;
    for (int row = 1; row < field.side; row++)
        for (int col = 1; col < field.side; col++) {
            steps[0] += std::pow(field.At(col, row) - field.At(col - 1, row), 2);
            steps[1] += std::pow(field.At(col, row) - field.At(col, row - 1), 2);
            spread += std::pow(field.At(col, row) - mean, 2);
            level += field.At(col, row) == field.At(col - 1, row - 1) ? 1 : 0;
        }
    const std::string pair =
        fmt::format("pixels (30, 30) and (31, 31) are {:.4f} and {:.4f}", field.At(30, 30), field.At(31, 31));
    if (std::max(steps[0], steps[1]) > spread)
        Reject(pair + ", and all over the picture neighbours are unrelated where they should be close",
               "This is white noise: the random numbers must depend on the lattice corner alone, not on the pixel or "
               "the work-item.");
    if (std::min(steps[0], steps[1]) == 0)
        Reject(pair + ", and the picture changes along one axis only",
               "Both coordinates of P come from the same id, or one of them is unused.");
    if (level > 0.5 * static_cast<double>(field.values.size()))
        Reject(pair + ", and the picture is made of flat blocks",
               "The place within the cell is lost, as when P is kept in integers.");
    return "neighbouring pixels are close";
}

RightFit FitOrDiagnose(const Field& field) {
    const Fit cubic = FitModel(field, {.skipsBorders = false});
    if (cubic.holds)
        return {cubic, "cubic"};
    if (const Fit quintic = FitModel(field, {.fadeX = QuinticFade, .fadeY = QuinticFade, .skipsBorders = false});
        quintic.holds)
        return {quintic, "quintic"};
    Reject(fmt::format("pixel ({}, {}) is {:.4f}; the gradients that best explain its cell would make it {:.4f}",
                       cubic.worstCol, cubic.worstRow, field.At(cubic.worstCol, cubic.worstRow), cubic.worstExpected),
           FitModel(field, {}).holds || FitModel(field, {QuinticFade, QuinticFade}).holds
               ? "Only pixels on a cell's border are wrong, as when the far corner is found by rounding up and not by "
                 "adding 1."
               : CauseOfMisfit(field));
}

} // namespace gpgpu
