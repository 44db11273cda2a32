// The parts of the noise's definition that the host works out for both evaluators: seeds, amplitudes and straight-line
// changes of coordinates. Stored recipes keep their values, so none of this may change.
#pragma once

#include "noise/Graph.h"

#include <array>
#include <cstdint>
#include <vector>

namespace gpgpu::noise {

using Point = std::array<double, maxAxes>;

/// p -> matrix p + offset
struct Affine {
    std::array<Point, maxAxes> matrix{};
    Point offset{};

    static Affine Scaling(double factor);
    /// This one, applied to the result of `first`. Only `axes` axes take part.
    Affine After(const Affine& first, int axes) const;
    Point Apply(const Point& p, int axes) const;
};

/// What a translate, scale or rotate node does to the coordinates. A translate may have a fourth number, for w.
Affine AffineOf(const NodeData& node);

/// What the nodes above a source mean for its lattice.
struct Ancestry {
    /// Which octave of which fractals it is in. The first octave of each leaves this 0, so it is the source itself.
    std::uint64_t salt = 0;
    std::uint64_t nesting = 0;
    std::array<double, 3> period{}; ///< after which it must repeat, in the coordinates here; 0 is never

    Ancestry Inside(int octave) const;
    /// Below a change of coordinates. That is never a rotation where there is a period.
    Ancestry Below(const Affine& affine) const;
    Ancestry Below(const NodeData& domainNode) const;
};

/// Where a source or a pattern has its lattice: at toLattice(p) + cells.
struct Lattice {
    Affine toLattice;
    std::array<std::uint32_t, maxAxes> cells{};
    std::array<std::int32_t, maxAxes> period{}; ///< the cells after which it starts again at `cells`; 0 is never
};

/// Without the node's frequency, by which the caller scales first.
Lattice LatticeOf(const NodeData& node, int dimensions, std::uint64_t seed, const Ancestry& ancestry);

/// Of each octave, and adding up to 1 if the fractal is normalized.
std::vector<double> Amplitudes(const NodeData& fractal);

} // namespace gpgpu::noise
