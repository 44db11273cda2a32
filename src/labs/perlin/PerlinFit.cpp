#include "labs/perlin/PerlinFit.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <tuple>

namespace gpgpu {
namespace {

constexpr std::size_t unknowns = 12; // a level and two gradient components at each corner
using Terms = std::array<double, unknowns>;

Terms TermsAt(const Model& model, Vector place) {
    const double across = model.fadeX(place.real());
    const double down = model.fadeY(place.imag());
    Terms terms{};
    for (std::size_t corner = 0; corner < 4; corner++) {
        const double weight = (corner % 2 == 1 ? across : 1 - across) * (corner >= 2 ? down : 1 - down);
        const Vector reach = !model.hasGradients ? 0
                             : model.reach       ? model.reach(place, CornerOffset(corner))
                                                 : place - CornerOffset(corner);
        terms[3 * corner] = model.hasLevels ? weight : 0;
        terms[3 * corner + 1] = weight * reach.real();
        terms[3 * corner + 2] = weight * reach.imag();
    }
    return terms;
}

/// The normal equations. They are symmetric and positive, so elimination needs no pivoting; the tiny diagonal leaves at
/// 0 the unknowns that a model does not use.
class LeastSquares {
public:
    void Add(const Terms& terms, double value) {
        for (std::size_t i = 0; i < unknowns; i++) {
            right[i] += terms[i] * value;
            for (std::size_t j = 0; j < unknowns; j++)
                matrix[i][j] += terms[i] * terms[j];
        }
    }

    Terms Solve() {
        for (std::size_t i = 0; i < unknowns; i++) {
            matrix[i][i] += 1e-11;
            for (std::size_t other = 0; other < unknowns; other++) {
                const double factor = other == i ? 0 : matrix[other][i] / matrix[i][i];
                right[other] -= factor * right[i];
                for (std::size_t j = i; j < unknowns; j++)
                    matrix[other][j] -= factor * matrix[i][j];
            }
        }
        for (std::size_t i = 0; i < unknowns; i++)
            right[i] /= matrix[i][i];
        return right;
    }

private:
    std::array<Terms, unknowns> matrix{};
    Terms right{};
};

struct PixelPlace {
    int pixel;
    double fraction;
};

/// The pixels in each cell along an axis, found in single precision as a kernel finds them.
std::vector<std::vector<PixelPlace>> PixelsByCell(const Field& field, bool skipsBorders) {
    std::vector<std::vector<PixelPlace>> cells;
    for (int pixel = 0; pixel < field.side; pixel++) {
        const double p = static_cast<float>(pixel) * field.scale;
        cells.resize(static_cast<std::size_t>(p) + 1);
        if (!skipsBorders || std::abs(p - std::round(p)) > 1e-4)
            cells.back().push_back({pixel, p - std::floor(p)});
    }
    return cells;
}

/// The mean size of the picture at the points of a lattice, read between pixels along straight lines.
double SizeOnLattice(const Field& field, double scale) {
    const int count = static_cast<int>((field.side - 2) * scale);
    double sum = 0;
    for (int i = 1; i <= count; i++) {
        for (const int j : {0, i, count + 1 - i}) {
            const double x = i / scale;
            const double y = j / scale;
            const auto col = static_cast<int>(x);
            const auto row = static_cast<int>(y);
            const auto along = [&](int at) { return std::lerp(field.At(col, at), field.At(col + 1, at), x - col); };
            sum += std::abs(std::lerp(along(row), along(row + 1), y - row));
        }
    }
    return sum / (3 * count);
}

} // namespace

double Field::Rms() const {
    return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                     static_cast<double>(values.size()));
}

double LinearFade(double t) {
    return t;
}

double CubicFade(double t) {
    return t * t * (3 - 2 * t);
}

double QuinticFade(double t) {
    return t * t * t * (t * (t * 6 - 15) + 10);
}

float EstimateScale(const Field& field) {
    // The numbers that people write: up to four decimals, pixels in a cell, or cells in the picture.
    std::vector<double> candidates;
    for (int i = 40; i <= 5000; i++)
        candidates.push_back(i / 10000.0);
    for (int i = 2; i < 256; i++)
        candidates.insert(candidates.end(), {1.0 / i, static_cast<double>(i + 1) / field.side});
    std::sort(candidates.rbegin(), candidates.rend());

    // Every second line of the true lattice is a lattice of zeros too, so the finest counts; then the best near that.
    const double rms = field.Rms();
    double best = 0;
    double smallest = 0;
    for (const double scale : candidates) {
        const double size = SizeOnLattice(field, scale);
        if (best == 0 ? size < (0.03 + scale * scale) * rms : scale > best * 0.98 && size < smallest) {
            best = scale;
            smallest = size;
        }
    }
    return static_cast<float>(best);
}

Fit FitModel(const Field& field, const Model& model) {
    const std::vector<std::vector<PixelPlace>> pixels = PixelsByCell(field, model.skipsBorders);
    Fit fit;
    fit.side = static_cast<int>(static_cast<float>(field.side) * field.scale);
    double worst = 0;
    for (int y = 0; y < std::ssize(pixels); y++) {
        for (int x = 0; x < std::ssize(pixels); x++) {
            const auto eachPixel = [&](const auto& visit) {
                for (const PixelPlace& row : pixels[y])
                    for (const PixelPlace& col : pixels[x])
                        visit(col.pixel, row.pixel, TermsAt(model, {col.fraction, row.fraction}));
            };
            LeastSquares equations;
            eachPixel([&](int col, int row, const Terms& terms) { equations.Add(terms, field.At(col, row)); });
            const Terms solution = equations.Solve();
            eachPixel([&](int col, int row, const Terms& terms) {
                const double expected = std::inner_product(terms.begin(), terms.end(), solution.begin(), 0.0);
                if (const double error = std::abs(expected - field.At(col, row)); error > worst)
                    std::tie(worst, fit.worstCol, fit.worstRow, fit.worstExpected) =
                        std::tuple(error, col, row, expected);
            });
            if (x >= fit.side || y >= fit.side)
                continue; // the picture ends inside this cell, which leaves its far corners uncertain
            Fit::Cell& cell = fit.cells.emplace_back();
            for (std::size_t corner = 0; corner < 4; corner++) {
                cell.levels[corner] = solution[3 * corner];
                cell.gradients[corner] = {solution[3 * corner + 1], solution[3 * corner + 2]};
            }
        }
    }
    fit.holds = worst < 2e-3 * field.Rms();
    return fit;
}

} // namespace gpgpu
