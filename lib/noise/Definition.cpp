#include "noise/Definition.h"

#include "base/Random.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace gpgpu::noise {
namespace {

/// About z, then x, then y, which is libnoise's order.
Affine Rotation(double degreesX, double degreesY, double degreesZ) {
    const auto turn = [](std::size_t from, std::size_t to, double degrees) {
        Affine plane = Affine::Scaling(1);
        plane.matrix[from][from] = plane.matrix[to][to] = std::cos(degrees * std::numbers::pi / 180);
        plane.matrix[from][to] = std::sin(degrees * std::numbers::pi / 180);
        plane.matrix[to][from] = -plane.matrix[from][to];
        return plane;
    };
    return turn(0, 1, degreesZ).After(turn(2, 1, degreesX).After(turn(0, 2, degreesY), maxAxes), maxAxes);
}

/// Neighbouring points end up as far apart as in classic simplex noise; kernels/noise/Simplex.cl has the layout.
Affine SimplexLattice(int dimensions) {
    Affine lattice = Affine::Scaling(dimensions == 4 ? 1 : dimensions == 3 ? 2 : std::sqrt(2.0));
    if (dimensions == 2)
        lattice.matrix[0][0] = std::sqrt(6.0);
    for (std::size_t i = 0; i < 16 && dimensions == 4; i++)
        lattice.matrix[i / 4][i % 4] += (std::sqrt(5.0) - 1) / 4;
    return lattice;
}

/// Stretches the lattice so that the period is a whole number of cells: two or more, or value noise would be constant.
/// The points of simplex noise and the cubes of a checkerboard alternate, so those count in pairs.
void CloseLattice(Lattice& lattice, Op op, const std::array<double, 3>& period) {
    const double unit = op == Op::Simplex || op == Op::Checkerboard ? 2 : 1;
    for (std::size_t a = 0; a < 3; a++) {
        const double wanted = period[a] * lattice.toLattice.matrix[a][a];
        if (wanted == 0 || wanted > 0x1p30) // no grid has samples enough to show a seam between so many cells
            continue;
        const double cells = unit * std::max(std::round(wanted / unit), 2.0);
        lattice.toLattice.matrix[a][a] *= cells / wanted;
        lattice.period[a] = static_cast<std::int32_t>(cells);
        if (op == Op::White || op == Op::Checkerboard) // the stretch puts many samples right on the cells' borders
            lattice.toLattice.offset[a] = 0x1p-16;
    }
}

} // namespace

Affine Affine::Scaling(double factor) {
    Affine scaling;
    for (std::size_t a = 0; a < maxAxes; a++)
        scaling.matrix[a][a] = factor;
    return scaling;
}

Affine Affine::After(const Affine& first, int axes) const {
    Affine both;
    both.offset = Apply(first.offset, axes);
    for (int a = 0; a < axes; a++)
        for (int via = 0; via < axes; via++)
            for (int g = 0; g < axes && matrix[a][via] != 0; g++)
                both.matrix[a][g] += matrix[a][via] * first.matrix[via][g];
    return both;
}

Point Affine::Apply(const Point& p, int axes) const {
    Point result = offset;
    for (int a = 0; a < axes; a++)
        for (int g = 0; g < axes; g++)
            result[a] += matrix[a][g] * p[g];
    return result;
}

Affine AffineOf(const NodeData& node) {
    if (node.op == Op::Rotate)
        return Rotation(node.numbers[0], node.numbers[1], node.numbers[2]);
    Affine affine = Affine::Scaling(1);
    for (std::size_t a = 0; a < node.numbers.size() && node.op != Op::Repeat; a++)
        (node.op == Op::Scale ? affine.matrix[a][a] : affine.offset[a]) = node.numbers[a];
    return affine;
}

Ancestry Ancestry::Inside(int octave) const {
    return {octave == 0 ? salt : Mix64(salt + (nesting << 32) + static_cast<std::uint64_t>(octave)), nesting + 1,
            period};
}

Ancestry Ancestry::Below(const Affine& affine) const {
    Ancestry below = *this;
    for (std::size_t a = 0; a < 3; a++)
        below.period[a] *= std::abs(affine.matrix[a][a]);
    return below;
}

Ancestry Ancestry::Below(const NodeData& domainNode) const {
    Ancestry below = Below(AffineOf(domainNode));
    if (domainNode.op == Op::Repeat)
        std::copy_n(domainNode.numbers.begin(), 3, below.period.begin());
    return below;
}

Lattice LatticeOf(const NodeData& node, int dimensions, std::uint64_t seed, const Ancestry& ancestry) {
    Lattice lattice{node.op == Op::Simplex ? SimplexLattice(dimensions)
                                           : Affine::Scaling(node.op == Op::White ? whiteCellsPerUnit : 1)};
    CloseLattice(lattice, node.op, ancestry.period);
    if (node.Type().family != Family::Source || (node.op == Op::Perlin2002 && (seed | node.seed | ancestry.salt) == 0))
        return lattice;

    // The seeds, the octave and the kind of source pick a random spot in the lattice's 2^32 cells along each axis.
    std::uint64_t mixed = Mix64(Random(seed).Next() + node.seed) ^ ancestry.salt;
    for (const char letter : node.Type().name)
        mixed = Mix64(mixed + static_cast<std::uint64_t>(letter));
    Random random(mixed);
    for (std::size_t a = 0; a < maxAxes; a++) {
        const std::uint64_t bits = random.Next();
        lattice.cells[a] = static_cast<std::uint32_t>(bits >> 32);
        // Later octaves also move by a fraction of a cell, or all would be 0 together at whole numbers. White noise
        // moves by half a cell, which keeps round coordinates off its borders.
        const double fraction = ancestry.salt != 0 ? static_cast<std::uint32_t>(bits) * 0x1p-32 : 0;
        lattice.toLattice.offset[a] += node.op == Op::White ? 0.5 : fraction;
        // Without jitter, round coordinates lie on Voronoi's borders. This gives them to the cell that starts there.
        if (node.op == Op::Voronoi && static_cast<VoronoiOutput>(node.Number("output")) == VoronoiOutput::Cell)
            lattice.toLattice.offset[a] += (1 - node.Number("jitter")) * 0x1p-15;
    }
    return lattice;
}

std::vector<double> Amplitudes(const NodeData& fractal) {
    std::vector<double> amplitudes(static_cast<std::size_t>(fractal.Number("octaves")), 1);
    for (std::size_t i = 1; i < amplitudes.size(); i++)
        amplitudes[i] = amplitudes[i - 1] * fractal.Number("persistence");
    const double total =
        fractal.Number("normalize") != 0 ? std::accumulate(amplitudes.begin(), amplitudes.end(), 0.0) : 1;
    for (double& amplitude : amplitudes)
        amplitude /= total;
    return amplitudes;
}

} // namespace gpgpu::noise
