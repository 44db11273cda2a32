#include "noise/NumberTable.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <iterator>

namespace gpgpu::noise {
namespace {

/// 32 bits before the point and 64 after it, least significant first. It wraps round like the lattice's cells.
struct Fixed {
    std::array<std::uint32_t, 3> limbs{};

    static Fixed From(double value) {
        Fixed size;
        double rest = std::fmod(std::abs(value), 0x1p32);
        for (std::size_t i = 3; i-- > 0; rest = (rest - std::floor(rest)) * 0x1p32)
            size.limbs[i] = static_cast<std::uint32_t>(rest);
        return value < 0 ? Fixed{}.PlusProduct(size, -1) : size;
    }

    Fixed PlusProduct(const Fixed& step, std::int64_t times) const {
        const std::array factor = {static_cast<std::uint32_t>(times), static_cast<std::uint32_t>(times >> 32),
                                   static_cast<std::uint32_t>(times >> 63)};
        Fixed sum = *this;
        for (std::size_t i = 0; i < 3; i++) {
            std::uint64_t carry = 0;
            for (std::size_t j = 0; i + j < 3; j++, carry >>= 32) {
                carry += std::uint64_t{step.limbs[i]} * factor[j] + sum.limbs[i + j];
                sum.limbs[i + j] = static_cast<std::uint32_t>(carry);
            }
        }
        return sum;
    }

    std::uint64_t Fraction() const { return std::uint64_t{limbs[1]} << 32 | limbs[0]; }
    std::uint64_t Rough() const { return std::uint64_t{limbs[2]} << 32 | limbs[1]; }
};

std::uint64_t FloatWord(double value) {
    return std::bit_cast<std::uint32_t>(static_cast<float>(value));
}

} // namespace

NumberTable::NumberTable(const KernelShape& shape, int axes, std::size_t frameCount, const Grid& piece,
                         std::uint64_t seed, std::int64_t reach)
    : frames(frameCount), shape(shape), axes(axes), piece(piece), seed(seed), reach(reach) {
    Frame& root = frames[0];
    root.fromWarp = Affine::Scaling(1);
    if (shape.input != KernelShape::OnGrid) { // a double-precision point's whole part plays the index
        root.fromGrid = Affine::Scaling(shape.input == KernelShape::DoublePoints ? 1 : 0);
        return;
    }
    std::copy(piece.shift.begin(), piece.shift.end(), root.fromGrid.offset.begin());
    for (std::size_t a = 0; a < piece.size.size(); a++)
        if (shape.surface == Surface::Plane || (shape.surface == Surface::Cylinder && a == 1))
            root.fromGrid.matrix[a][a] = piece.step;
    if (shape.IsList())
        return;
    for (int a = 0; a < axes; a++)
        words.push_back(a < std::ssize(piece.size) ? piece.size[a] : 1);
    if (shape.surface != Surface::Plane)
        AddSurface();
}

void NumberTable::AddSurface() {
    for (std::size_t a = 0; a < 2; a++) {
        const double turnsPerSample =
            (a == 1 && shape.surface == Surface::Sphere ? 0.5 : 1) / static_cast<double>(piece.map[a]);
        AddLine(turnsPerSample / 2, 0, turnsPerSample, piece.origin[a]);
    }
    for (const double radius : RadiiOf(piece))
        AddNumber(radius);
}

Frame NumberTable::Transformed(const Frame& frame, const Affine& affine) const {
    const int used = std::max(axes, 3);
    return {affine.After(frame.fromGrid, used), affine.After(frame.fromWarp, used), frame.ancestry.Below(affine)};
}

void NumberTable::AddNumber(double value) {
    words.push_back(FloatWord(value));
}

void NumberTable::AddLine(double start, std::uint32_t cells, double step, std::int64_t origin) {
    const Fixed stride = Fixed::From(step);
    // 0.01 is not exact in binary. The nudge puts a sample that is meant to be on a cell's border inside that cell.
    const Fixed nudge{{1U << 26, 0, cells}};
    const Fixed first = Fixed::From(start).PlusProduct(nudge, 1).PlusProduct(stride, origin);
    if (shape.input == KernelShape::FloatPoints)
        words.insert(words.end(), {first.limbs[2], FloatWord(first.limbs[1] * 0x1p-32), 0, 0});
    else
        words.insert(words.end(), {first.Fraction(), stride.Fraction(), first.Rough() + (1U << 31), stride.Rough()});
}

Lattice NumberTable::AddLattice(const NodeData& source, const Frame& frame, bool rotated, bool warped) {
    const Lattice lattice = LatticeOf(source, shape.dimensions, seed, frame.ancestry);
    const Frame inLattice = Transformed(frame, lattice.toLattice);
    CheckReach(source, inLattice.fromGrid);
    for (int a = 0; a < axes; a++)
        for (int g = 0; g < axes; g++)
            if (rotated || a == g)
                AddLine(a == g ? inLattice.fromGrid.offset[a] : 0, a == g ? lattice.cells[a] : 0,
                        inLattice.fromGrid.matrix[a][g], g < std::ssize(piece.origin) ? piece.origin[g] : 0);
    if (warped)
        AddWarpFactors(inLattice, rotated);
    return lattice;
}

void NumberTable::AddRings(const Lattice& lattice) {
    for (int a = 0; a < shape.dimensions; a++)
        words.push_back(static_cast<std::uint64_t>(lattice.period[a]) << 32 | lattice.cells[a]);
}

void NumberTable::AddWarpFactors(const Frame& frame, bool everyPair) {
    for (int a = 0; a < axes; a++)
        for (int g = 0; g < axes; g++)
            if (everyPair || a == g)
                AddNumber(frame.fromWarp.matrix[a][g]);
}

/// Noise does not mind that cells wrap round, but a node that needs the true coordinate does.
void NumberTable::CheckReach(const NodeData& node, const Affine& fromGrid) const {
    if (node.op != Op::Coordinate && node.op != Op::Cylinders && node.op != Op::Spheres)
        return;
    for (int a = 0; a < axes; a++) {
        double farthest = std::abs(fromGrid.offset[a]);
        for (std::size_t g = 0; g < piece.size.size(); g++)
            farthest += std::abs(fromGrid.matrix[a][g]) *
                        (std::abs(static_cast<double>(piece.origin[g])) + static_cast<double>(piece.size[g] + reach));
        if (farthest >= 0x1p31)
            throw InputError(
                "x, y, z, w, cylinders and spheres reach 2e9 from the origin on a device, and this grid goes "
                "further; use a nearer origin, or a host backend");
    }
}

} // namespace gpgpu::noise
