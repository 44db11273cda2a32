#include "labs/perlin/PerlinFit.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <iterator>
#include <numeric>
#include <tuple>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t unknowns = 12; // a level and two gradient components at each corner
using Terms = std::array<double, unknowns>;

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
            matrix[i][i] += 1e-11 + 1e-14 * std::abs(matrix[i][i]);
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

/// A column or a row of pixels.
struct Line {
    int pixel;
    double place;                ///< in its cell
    std::array<double, 3> faded; ///< by each blend's curve
};

/// Those of one cell, found in single precision as a kernel finds them.
std::vector<Line> LinesOf(int cell, int pixels, Lattice lattice, const Model& model) {
    std::vector<Line> lines;
    const int start = std::max(static_cast<int>((cell - model.rounding) / lattice.scale) - 2, 0);
    for (int pixel = start; pixel < pixels; pixel++) {
        const double p = (static_cast<float>(pixel) + lattice.offset) * lattice.scale;
        const double inCell = p + model.rounding - cell;
        if (inCell >= 1)
            break;
        if (inCell < 0 || (model.skipsBorders && std::min(inCell, 1 - inCell) < 1e-4))
            continue;
        const double t = model.fadesWholePlace ? p : p - cell;
        lines.push_back({pixel, p - cell, {model.fades[0](t), model.fades[1](t), model.fades[2](t)}});
    }
    return lines;
}

Terms TermsAt(const Model& model, const Line& col, const Line& row) {
    const auto weightIn = [&](std::size_t blend, bool second) {
        if (model.sources[blend] == Model::Nothing)
            return second ? 0.0 : 1.0;
        const double s = (model.sources[blend] == Model::U ? col : row).faded[blend];
        return second ? model.secondWeight(s) : model.firstWeight(s);
    };
    const Vector place =
        model.reach == Model::Faded ? Vector(col.faded[0], row.faded[2]) : Vector(col.place, row.place);
    Terms terms{};
    for (std::size_t corner = 0; corner < 4; corner++) {
        const double weight = weightIn(corner / 2, corner % 2 == 1) * weightIn(2, corner >= 2);
        Vector reach = model.reach == Model::None ? 0 : place - CornerOffset(corner);
        if (model.reach == Model::Unit && reach != 0.0)
            reach /= std::sqrt(std::norm(reach));
        terms[3 * corner] = model.hasLevels ? weight : 0;
        terms[3 * corner + 1] = weight * reach.real();
        terms[3 * corner + 2] = weight * reach.imag();
    }
    return terms;
}

struct CellFit {
    Terms solution{};
    std::size_t pixels = 0; ///< that it was solved from
    double misfit = 0;      ///< 1 is the tolerance
    int col = 0;            ///< of the worst pixel
    int row = 0;
    double expected = 0;
};

/// It is solved from up to 8 x 8 of the cell's pixels, and held against all of them if `whole`.
CellFit FitCell(const Field& field, const Model& model, const std::vector<Line>& cols, const std::vector<Line>& rows,
                bool whole) {

    const auto eachPixel = [&](bool all, const auto& visit) {
        for (std::size_t j = 0; j < rows.size(); j += all ? 1 : 1 + rows.size() / 8)
            for (std::size_t i = 0; i < cols.size(); i += all ? 1 : 1 + cols.size() / 8)
                if (const double value = field.At(cols[i].pixel, rows[j].pixel); std::isfinite(value))
                    visit(cols[i].pixel, rows[j].pixel, value, TermsAt(model, cols[i], rows[j]));
    };
    CellFit fit;
    LeastSquares equations;
    double size = std::min(field.rms, 0.5); // a mistaken kernel's values may grow from cell to cell
    eachPixel(false, [&](int, int, double value, const Terms& terms) {
        equations.Add(terms, value);
        size = std::max(size, std::abs(value) / 2);
        fit.pixels++;
    });
    fit.solution = equations.Solve();
    eachPixel(whole, [&](int col, int row, double value, const Terms& terms) {
        const double expected = std::inner_product(terms.begin(), terms.end(), fit.solution.begin(), 0.0);
        if (const double misfit = std::abs(expected - value) / (model.tolerance * size); !(misfit <= fit.misfit))
            std::tie(fit.misfit, fit.col, fit.row, fit.expected) = std::tuple(misfit, col, row, expected);
    });
    return fit;
}

int WholeCells(int pixels, Lattice lattice) {
    return static_cast<int>(static_cast<float>(pixels) * lattice.scale);
}

} // namespace

Field::Field(std::span<const float> values, int columns)
    : values(values), columns(columns), rows(static_cast<int>(values.size()) / columns) {
    for (const double value : values)
        rms += std::isfinite(value) ? value * value : 0;
    rms = std::sqrt(rms / static_cast<double>(values.size()));
}

double CubicFade(double t) {
    return t * t * (3 - 2 * t);
}

double QuinticFade(double t) {
    return t * t * t * (t * (t * 6 - 15) + 10);
}

Fit FitModel(const Field& field, Lattice lattice, const Model& model, bool givesUp) {
    Fit fit = {WholeCells(field.columns, lattice), WholeCells(field.rows, lattice)};
    std::vector<std::vector<Line>> cols;
    for (int x = 0; x <= fit.across; x++)
        cols.push_back(LinesOf(x, field.columns, lattice, model));
    double worst = 0;
    for (int y = 0; y <= fit.down; y++) {
        const std::vector<Line> rows = LinesOf(y, field.rows, lattice, model);
        for (int x = 0; x <= fit.across; x++) {
            const CellFit found = FitCell(field, model, cols[x], rows, true);
            // The picture ends inside the last cells, which leaves their far corners uncertain.
            const bool partial = x == fit.across || y == fit.down;
            if (!(found.misfit <= worst) && (!partial || found.misfit > 20))
                std::tie(worst, fit.worstCol, fit.worstRow, fit.worstExpected) =
                    std::tuple(found.misfit, found.col, found.row, found.expected);
            if (givesUp && !(worst < 1))
                return fit;
            if (partial)
                continue;
            Fit::Cell& cell = fit.cells.emplace_back();
            for (std::size_t corner = 0; corner < 4; corner++) {
                cell.levels[corner] = found.solution[3 * corner];
                cell.gradients[corner] = {found.solution[3 * corner + 1], found.solution[3 * corner + 2]};
            }
        }
    }
    fit.holds = worst < 1;
    return fit;
}

std::optional<Fit> FitIfItHolds(const Field& field, Lattice lattice, const Model& model) {
    // The last cell is where a scale that is slightly off shows most. With too few pixels, anything would fit.
    const int last = WholeCells(field.columns, lattice) - 1;
    for (const auto& [x, y] : {std::pair{last, last / 2},
                               {last / 8, last / 8},
                               {last / 3, last},
                               {last / 8 + std::min(last, 1), last / 8},
                               {last / 8, last / 8 + std::min(last, 1)},
                               {last / 2, last / 3},
                               {0, 0},
                               {last, last}}) {
        const CellFit cell = FitCell(field, model, LinesOf(x, field.columns, lattice, model),
                                     LinesOf(y, field.rows, lattice, model), false);
        if (!(cell.misfit < 1) || (x == last && cell.pixels < (model.hasLevels ? 16 : 9)))
            return std::nullopt;
    }
    Fit fit = FitModel(field, lattice, model, true);
    return fit.holds ? std::optional(std::move(fit)) : std::nullopt;
}

std::optional<Fit> FromDifferences(Fit fit) {
    const auto at = [&](int x, int y) -> Vector& { return fit.cells[y * fit.across + x].gradients[0]; };
    const Fit found = fit;
    for (int y = 0; y < fit.down; y++)
        for (int x = 0; x < fit.across; x++) {
            const auto step = [&](int fromX, int fromY, std::size_t corner) {
                return at(fromX, fromY) + found.At(fromX, fromY).gradients[corner] -
                       found.At(fromX, fromY).gradients[0];
            };
            at(x, y) = {x > 0 ? step(x - 1, y, 1).real() : 0, y > 0 ? step(x, y - 1, 2).imag() : 0};
        }
    // Each row now lacks a constant in x, and each column one in y. The right one leaves the squared lengths along it
    // unrelated to that component, so rows and columns take turns at a regression.
    for (int round = 0; round < 400; round++) {
        const bool ofRows = round % 2 == 0;
        const int length = ofRows ? fit.across : fit.down;
        for (int line = 0; line < (ofRows ? fit.down : fit.across); line++) {
            const auto member = [&](int i) -> Vector& { return ofRows ? at(i, line) : at(line, i); };
            const auto part = [&](int i) { return ofRows ? member(i).real() : member(i).imag(); };
            double mean = 0;
            double together = 0;
            double spread = 1e-9;
            for (int i = 0; i < length; i++)
                mean += part(i) / length;
            for (int i = 0; i < length; i++) {
                together += (part(i) - mean) * std::norm(member(i));
                spread += (part(i) - mean) * (part(i) - mean);
            }
            for (int i = 0; i < length; i++)
                member(i) -= (ofRows ? Vector(1) : Vector(0, 1)) * (together / spread / 2);
        }
    }
    for (int y = 0; y < fit.down; y++)
        for (int x = 0; x < fit.across; x++) {
            if (!(std::abs(std::abs(at(x, y)) - 1) < 0.015))
                return std::nullopt;
            for (int corner = 1; corner < 4; corner++)
                fit.cells[y * fit.across + x].gradients[corner] =
                    at(std::min(x + corner % 2, fit.across - 1), std::min(y + corner / 2, fit.down - 1));
        }
    return fit;
}

std::vector<Lattice> WrittenLattices() {
    // Pixels in a cell, cells in the picture, or up to four decimals.
    std::vector<Lattice> lattices;
    for (const float offset : {0.0F, 0.5F}) {
        for (int i = 4; i <= 512; i++)
            lattices.push_back({1 / static_cast<float>(i), offset});
        for (int i = 1; i <= 128; i++)
            lattices.push_back({static_cast<float>(i) / 512, offset});
        for (int i = 20; i <= 2500; i++)
            lattices.push_back({static_cast<float>(i / 10000.0), offset});
    }
    return lattices;
}

std::vector<Lattice> LatticesOfKinks(const Field& field) {
    // Inside a cell the picture is a polynomial, whose fourth differences are tiny.
    std::vector<double> kinks(field.columns);
    for (int col = 2; col + 2 < field.columns; col++) {
        for (int row = 0; row < field.rows; row += 3) {
            const auto at = [&](int step) { return field.At(col + step, row); };
            const double difference = std::abs(at(-2) - 4 * at(-1) + 6 * at(0) - 4 * at(1) + at(2));
            kinks[col] += std::isfinite(difference) ? difference : 0;
        }
    }
    std::vector<double> sharpness(field.columns);
    for (int col = 3; col + 3 < field.columns; col++)
        sharpness[col] = std::log(kinks[col - 1] + kinks[col] + kinks[col + 1] + 1e-12);
    const double usual = std::accumulate(sharpness.begin(), sharpness.end(), 0.0) / (field.columns - 6);

    std::vector<std::pair<double, Lattice>> scored;
    for (const Lattice lattice : WrittenLattices()) {
        double sum = 0;
        int lines = 0;
        for (; static_cast<float>(lines + 1) / lattice.scale < static_cast<float>(field.columns - 4); lines++)
            sum += sharpness[std::lround(static_cast<float>(lines + 1) / lattice.scale - lattice.offset)] - usual;
        // Every second line of the true lattice has kinks too, so more lines count for more.
        scored.emplace_back(lines > 0 ? sum / std::pow(lines, 0.7) : 0, lattice);
    }
    std::stable_sort(scored.begin(), scored.end(),
                     [](const auto& left, const auto& right) { return left.first > right.first; });
    std::vector<Lattice> best;
    for (std::size_t i = 0; i < 12; i++)
        best.push_back(scored[i].second);
    return best;
}

} // namespace gpgpu
