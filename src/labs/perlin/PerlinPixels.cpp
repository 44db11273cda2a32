// Mistakes that show in the pixels themselves, before any formula is fitted.
#include "labs/perlin/PerlinDiagnosis.h"

#include "harness/Stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

struct Differences {
    double mean = 0;  ///< of their squares
    double alike = 0; ///< the share that is 0
};

Differences Between(const Field& field, int right, int down) {
    Differences found;
    double count = 0;
    for (int row = 0; row + down < field.rows; row += 3)
        for (int col = 0; col + right < field.columns; col++)
            if (const double step = field.At(col + right, row + down) - field.At(col, row); std::isfinite(step)) {
                found.mean += step * step;
                found.alike += step == 0 ? 1 : 0;
                count++;
            }
    return {found.mean / count, found.alike / count};
}

} // namespace

std::string CauseOfUnwritten(const std::vector<std::size_t>& written, std::size_t side) {
    if (written.empty())
        return "Nothing is stored in output_noise yet.";
    const auto all = [&](const auto& holds) {
        return std::all_of(written.begin(), written.end(), [&](std::size_t i) { return holds(i % side, i / side); });
    };
    const std::size_t count = written.size();
    const bool fromStart = written.back() + 1 == count;
    if (count == side && all([](std::size_t col, std::size_t row) { return col == row; }))
        return "Only the diagonal is written, so the column and the row come from the same id.";
    if (count == 256 && (fromStart || all([](std::size_t col, std::size_t row) { return col < 16 && row < 16; })))
        return "Only one work-group's worth is written, so the index is made of local ids, where it needs global ones.";
    if (count == side && (fromStart || all([](std::size_t col, std::size_t) { return col == 0; })))
        return "Only one row or column is written, so the index uses the global id of one axis alone.";
    if (fromStart && count == 2 * side - 1)
        return "The row is added to the column without being multiplied by the width.";
    if (fromStart && count > side && (count - side) % (side - 1) == 0)
        return fmt::format("Rows are stored {} pixels apart, and should be the width apart.",
                           (count - side) / (side - 1));
    if (count == side * side / 256)
        return "One pixel is written for each work-group, and every work-item should store its own.";
    for (const std::size_t edge : {side - 1, std::size_t{0}})
        if (count >= (side - 1) * (side - 1) && (all([&](std::size_t col, std::size_t) { return col != edge; }) ||
                                                 all([&](std::size_t, std::size_t row) { return row != edge; })))
            return "The pixels along an edge are left out, so an index or its test is off by one.";
    if (count + 1 == side * side)
        return "One pixel is left out, so the index or its test is off by one.";
    return "The index does not give every work-item a pixel of its own, or some work-items store nothing.";
}

std::string CauseOfNotANumber(const Field& field, float scale) {
    std::size_t count = 0;
    bool onLattice = true;
    bool onBorders = true;
    const auto isWhole = [&](int pixel) { return std::abs(std::remainder(pixel * double{scale}, 1)) < 1e-4; };
    int reach = 0;
    for (int row = 0; row < field.rows; row++)
        for (int col = 0; col < field.columns; col++)
            if (!std::isfinite(field.At(col, row))) {
                count++;
                onLattice &= isWhole(col) && isWhole(row);
                onBorders &= isWhole(col) || isWhole(row);
                reach = std::max({reach, col, row});
            }
    if (onLattice)
        return "That happens only at lattice points, where a distance vector has length 0, so it is normalised or "
               "divided by its length.";
    if (onBorders)
        return "That happens only on the borders between cells, where a coordinate is a whole number and the place in "
               "the cell is 0.";
    if (static_cast<float>(reach) * scale < 1.01F)
        return "That happens only in the first cell, so the gradient at (0, 0) is not a number, as after 0 / 0 or "
               "log(0).";
    return fmt::format("{} pixels are like that, as after a division by 0 or the root of a negative number.", count);
}

std::string CheckSmooth(const Field& field) {
    const std::array steps = {Between(field, 1, 0), Between(field, 0, 1)};
    const double spread = Between(field, 113, 71).mean / 2; // of pixels that have nothing to do with each other
    const std::string pair =
        fmt::format("pixels (30, 30) and (31, 31) are {:.4f} and {:.4f}", field.At(30, 30), field.At(31, 31));
    if (std::max({spread, steps[0].mean, steps[1].mean}) < 1e-11)
        Reject(fmt::format("every pixel is {:.4g}, and hills and valleys were expected", field.At(30, 30)),
               "Either no noise is computed yet, or P is always a whole number, where Perlin noise is 0: as without "
               "the scale, or after an integer has dropped the fraction.");
    if (std::min(steps[0].mean, steps[1].mean) == 0)
        Reject(pair + ", and the picture changes along one axis only",
               "Both coordinates of P come from the same id, or one of them is unused.");
    if (Between(field, 16, 0).alike > 0.99 || Between(field, 0, 16).alike > 0.99)
        Reject(pair + ", and the picture repeats exactly after 16 pixels",
               "Every work-group draws the same: P comes from a local id, and should come from the global one.");
    if (std::min(steps[0].mean, steps[1].mean) > 0.8 * spread)
        Reject(pair + ", and all over the picture neighbours are unrelated where they should be close",
               "This is white noise: the random numbers must depend on the lattice corner alone, not on the pixel or "
               "the work-item.");
    if (std::max(steps[0].mean, steps[1].mean) > 0.8 * spread)
        Reject(fmt::format("{}, and neighbours along {} are unrelated where they should be close", pair,
                           steps[0].mean > steps[1].mean ? 'x' : 'y'),
               "Along that axis every pixel has gradients of its own: its coordinate is not scaled, or reaches the "
               "random numbers without being rounded to a corner.");
    if (std::max(steps[0].alike, steps[1].alike) > 0.7) {
        const auto fractions = std::count_if(field.values.begin(), field.values.end(),
                                             [](float value) { return value != std::trunc(value); });
        Reject(pair + ", and the picture is made of flat blocks or bands",
               fractions == 0 ? "Every value is a whole number, so the noise passes through an integer."
                              : "The place within the cell is lost, as when P is kept in integers.");
    }
    return "neighbouring pixels are close";
}

} // namespace gpgpu
