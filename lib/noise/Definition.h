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

/// What a translate, scale or rotate node does to the coordinates.
Affine AffineOf(const NodeData& node);

/// Which octave of which fractals a source is in. The first octave of each leaves the salt 0, so it is the source
/// itself.
struct OctavePath {
    std::uint64_t salt = 0;
    std::uint64_t nesting = 0;

    OctavePath Inside(int octave) const;
};

/// Where a source or a pattern has its lattice: at toLattice(p) + cells.
struct Lattice {
    Affine toLattice;
    std::array<std::uint32_t, maxAxes> cells{};
};

/// Without the node's frequency, by which the caller scales first.
Lattice LatticeOf(const NodeData& node, int dimensions, std::uint64_t seed, const OctavePath& path);

/// Of each octave, and adding up to 1 if the fractal is normalized.
std::vector<double> Amplitudes(const NodeData& fractal);

} // namespace gpgpu::noise
