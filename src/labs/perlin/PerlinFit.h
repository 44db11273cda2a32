// Whatever its hash, Perlin noise is linear in the gradients at a cell's corners. So a picture can be fitted, cell by
// cell and by least squares, to the right formula or to a mistaken one, and the fit gives back the student's gradients.
#pragma once

#include "labs/particles/Vector.h"

#include <array>
#include <functional>
#include <span>
#include <vector>

namespace gpgpu {

/// A square picture.
struct Field {
    std::span<const float> values;
    int side = 0;
    float scale = 0;

    double At(int col, int row) const { return values[static_cast<std::size_t>(row) * side + col]; }
    double Rms() const;
};

/// Looks for the lattice on which the picture is 0. Returns 0 if there is none.
float EstimateScale(const Field& field);

using FadeCurve = double (*)(double);
double LinearFade(double t);
double CubicFade(double t);
double QuinticFade(double t);

/// Corners are numbered x + 2 y.
inline Vector CornerOffset(std::size_t corner) {
    return {static_cast<double>(corner & 1), static_cast<double>(corner >> 1)};
}

/// A cell's value is the sum over its corners of weight x (level + gradient . reach).
struct Model {
    FadeCurve fadeX = CubicFade;
    FadeCurve fadeY = CubicFade;
    bool hasLevels = false;
    bool hasGradients = true;
    /// From the place in the cell and the corner; empty means the vector between them.
    std::function<Vector(Vector place, Vector corner)> reach = {};
    /// A mistaken kernel may jump at a border, and rounding decides which side a pixel on it gets.
    bool skipsBorders = true;
};

struct Fit {
    struct Cell {
        std::array<Vector, 4> gradients;
        std::array<double, 4> levels;
    };

    int side = 0;            ///< in whole cells
    std::vector<Cell> cells; ///< row by row
    bool holds = false;      ///< every pixel is as the model says, but for rounding
    int worstCol = 0;
    int worstRow = 0;
    double worstExpected = 0;

    const Cell& At(int x, int y) const { return cells[static_cast<std::size_t>(y) * side + x]; }
};

Fit FitModel(const Field& field, const Model& model);

} // namespace gpgpu
