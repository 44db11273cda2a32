// The sources and patterns in double precision, written to be read and not for speed. They are the oracle for their
// twins in kernels/noise/, which explain the mathematics.
#pragma once

#include "noise/Definition.h"

#include <array>
#include <cstdint>

namespace gpgpu::noise {

class HostSource {
public:
    HostSource(const NodeData& node, int dimensions, std::uint64_t seed, const Ancestry& ancestry);

    /// `q` is already scaled by the frequency. For perlin, simplex and value, `gradient` may ask for the derivative by
    /// q.
    double At(const Point& q, Point* gradient = nullptr) const;

private:
    using Cell = std::array<std::uint32_t, maxAxes>;

    std::uint32_t Hash(std::uint32_t key, int channel) const;
    std::uint32_t KeyAlong(int axis, std::uint32_t cell) const;
    std::uint32_t KeyOf(const Cell& cell) const;
    Point GradientOf(std::uint32_t key) const;
    double Limited(double value, double gain, double slopeGain, Point* gradient) const;
    double Blended(const Cell& cell, const Point& frac, Point* gradient) const;
    double Bump(const Cell& cell, const Point& d, double reachSquared, Point* gradient) const;
    double SquareSimplex(const Cell& cell, const Point& frac, Point* gradient) const;
    double SkewedSimplex(const Cell& cell, const Point& frac, Point* gradient) const;
    double NearestSites(const Cell& cell, const Point& frac) const;

    Op op;
    int dimensions;
    int choice; ///< the fade, Voronoi's output or a coordinate's axis
    double jitter;
    VoronoiMetric metric;
    Lattice lattice;
};

} // namespace gpgpu::noise
