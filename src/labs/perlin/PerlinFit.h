// Whatever its hash, Perlin noise is linear in the gradients at a cell's corners. So a picture can be fitted, cell by
// cell and by least squares, to the right formula or to a mistaken one, and the fit gives back the student's gradients.
#pragma once

#include "labs/particles/Vector.h"

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace gpgpu {

/// Pixel i of a row or a column is at (i + offset) x scale.
struct Lattice {
    float scale = 0;
    float offset = 0;
};

/// A picture. Pixels that are not finite are left out of everything.
struct Field {
    Field() = default;
    Field(std::span<const float> values, int columns);

    double At(int col, int row) const { return values[static_cast<std::size_t>(row) * columns + col]; }

    std::span<const float> values;
    int columns = 0;
    int rows = 0;
    double rms = 0;
};

using FadeCurve = std::function<double(double)>;
double CubicFade(double t);
double QuinticFade(double t);

/// Corners are numbered x + 2 y.
inline Vector CornerOffset(std::size_t corner) {
    return {static_cast<double>(corner & 1), static_cast<double>(corner >> 1)};
}

/// A cell's value is the sum over its corners of weight x (level + gradient . reach). The weights come from three
/// blends: of corners 0 and 1, of corners 2 and 3, and of those two results.
struct Model {
    explicit Model(const FadeCurve& fade) : fades{fade, fade, fade} {}

    enum Source { U, V, Nothing };
    enum Reach { Straight, Unit, Faded, None };

    std::array<FadeCurve, 3> fades;
    std::array<Source, 3> sources = {U, U, V};
    /// The weight of the first of two values, where the second gets s.
    double (*firstWeight)(double s) = [](double s) { return 1 - s; };
    double (*secondWeight)(double s) = [](double s) { return s; };
    Reach reach = Straight;
    bool hasLevels = false;
    bool fadesWholePlace = false; ///< the fade takes P, and not the place in the cell
    double rounding = 0;          ///< what is added to P before it is rounded down to its cell
    /// A mistaken kernel may jump at a border, and rounding decides which side a pixel on it gets.
    bool skipsBorders = true;
    double tolerance = 5e-4; ///< of the picture's typical value
};

struct Fit {
    struct Cell {
        std::array<Vector, 4> gradients;
        std::array<double, 4> levels;
    };

    int across = 0; ///< in whole cells
    int down = 0;
    std::vector<Cell> cells; ///< row by row
    bool holds = false;      ///< every pixel is as the model says, but for rounding
    int worstCol = 0;
    int worstRow = 0;
    double worstExpected = 0;

    const Cell& At(int x, int y) const { return cells[static_cast<std::size_t>(y) * across + x]; }
};

/// With `givesUp`, it stops at the first cell in which the model does not hold.
Fit FitModel(const Field& field, Lattice lattice, const Model& model, bool givesUp = false);
/// The same, if it holds. Most models that do not are ruled out by a single cell, in microseconds.
std::optional<Fit> FitIfItHolds(const Field& field, Lattice lattice, const Model& model);

/// A linear blend shows only the differences between neighbouring gradients. This finds the gradients from those, if
/// they can all have length 1.
std::optional<Fit> FromDifferences(Fit fit);

/// The scales that people write, with the first pixel on the lattice, and then half a pixel beside it.
std::vector<Lattice> WrittenLattices();
/// A few on whose lines the picture has kinks, which it does whatever is wrong inside the cells. The best comes first.
std::vector<Lattice> LatticesOfKinks(const Field& field);

} // namespace gpgpu
