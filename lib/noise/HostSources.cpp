#include "noise/HostSources.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace gpgpu::noise {
namespace {

constexpr std::array<std::uint32_t, maxAxes> axisPrime = {0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D, 0x27D4EB2F, 0x165667B1,
                                                          0xD35A2D97, 0x6C8E9CF5, 0xB55A4F09, 0x7FEB352D, 0x4CF5AD43};
constexpr std::array<std::uint32_t, maxAxes> channelFactor = {
    1, 0x297A2D39, 0xED5AD4BB, 0xAC4C1B51, 0x31848BAB, 0x846CA68B, 0x21F0AAAD, 0x735A2D97, 0xA812D533, 0xB278E4AD};
constexpr Point perlinGain = {2, 1.39, 1.88, 1.84, 1.86, 1.92, 2, 2.12, 2.26, 2.42};
constexpr std::array<double, 4> simplexGain = {2.37, 2.86, 0.292, 47.7};
constexpr std::array<std::uint8_t, 256> permutation = {
#include "../../kernels/noise/Permutation.h"
};

/// From -1 to 1.
double Signed(std::uint32_t bits) {
    return static_cast<std::int32_t>(bits) * 0x1p-31;
}

/// The weight of a cell's far side, and its derivative.
std::pair<double, double> Faded(double t, Fade fade) {
    using std::numbers::pi;
    switch (fade) {
    case Fade::Linear: return {t, 1};
    case Fade::Cosine: return {(1 - std::cos(pi * t)) / 2, pi / 2 * std::sin(pi * t)};
    case Fade::Cubic: return {t * t * (3 - 2 * t), 6 * t * (1 - t)};
    default: return {t * t * t * (t * (t * 6 - 15) + 10), 30 * t * t * (1 - t) * (1 - t)};
    }
}

double Shells(double distance) {
    return 1 - 4 * std::abs(distance - std::round(distance));
}

double ReferenceNoise(const std::array<std::uint32_t, maxAxes>& cell, const Point& frac) {
    static constexpr std::array<std::array<int, 3>, 16> edges = {{{1, 1, 0},
                                                                  {-1, 1, 0},
                                                                  {1, -1, 0},
                                                                  {-1, -1, 0},
                                                                  {1, 0, 1},
                                                                  {-1, 0, 1},
                                                                  {1, 0, -1},
                                                                  {-1, 0, -1},
                                                                  {0, 1, 1},
                                                                  {0, -1, 1},
                                                                  {0, 1, -1},
                                                                  {0, -1, -1},
                                                                  {1, 1, 0},
                                                                  {0, -1, 1},
                                                                  {-1, 1, 0},
                                                                  {0, -1, -1}}};
    double sum = 0;
    for (unsigned corner = 0; corner < 8; corner++) {
        unsigned hash = 0;
        for (unsigned a = 0; a < 3; a++)
            hash = permutation[(hash + cell[a] + (corner >> a & 1)) % 256];
        double weight = 1;
        double prediction = 0;
        for (unsigned a = 0; a < 3; a++) {
            const double d = frac[a] - (corner >> a & 1);
            weight *= 1 - Faded(std::abs(d), Fade::Quintic).first;
            prediction += edges[hash % 16][a] * d;
        }
        sum += weight * prediction;
    }
    return std::clamp(sum, -1.0, 1.0);
}

} // namespace

HostSource::HostSource(const NodeData& node, int dimensions, std::uint64_t seed, const Ancestry& ancestry)
    : op(node.op), dimensions(dimensions),
      choice(static_cast<int>(node.Number("fade", node.Number("output", node.Number("axis"))))),
      jitter(node.Number("jitter")), metric(static_cast<VoronoiMetric>(node.Number("metric"))),
      lattice(LatticeOf(node, dimensions, seed, ancestry)) {}

std::uint32_t HostSource::Hash(std::uint32_t key, int channel) const {
    if (dimensions == 1)
        key ^= key >> 15;
    return key * key * channelFactor[channel];
}

std::uint32_t HostSource::KeyAlong(int axis, std::uint32_t cell) const {
    if (const std::int32_t period = lattice.period[axis]; period != 0)
        cell = lattice.cells[axis] + (static_cast<std::int32_t>(cell - lattice.cells[axis]) % period + period) % period;
    return cell * axisPrime[axis];
}

std::uint32_t HostSource::KeyOf(const Cell& cell) const {
    std::uint32_t key = 0;
    for (int a = 0; a < dimensions; a++)
        key ^= KeyAlong(a, cell[a]);
    return key;
}

Point HostSource::GradientOf(std::uint32_t key) const {
    if (dimensions == 2) {
        const std::uint32_t bits = Hash(key, 0);
        const double t = Signed(bits << 1);
        return {t * (1.548 - 0.552 * t * t), (0.972 - t * t) * std::copysign(1.0, Signed(bits))};
    }
    Point gradient{};
    for (int a = 0; a < dimensions; a++)
        gradient[a] = Signed(Hash(key, a));
    return gradient;
}

double HostSource::Limited(double value, double gain, double slopeGain, Point* gradient) const {
    const double v = dimensions < 3 ? value * gain : std::clamp(value * gain, -1.5, 1.5);
    const double bend = dimensions < 3 ? 0 : 4 * v * v / 27;
    for (int a = 0; a < dimensions && gradient != nullptr; a++)
        (*gradient)[a] *= gain * slopeGain * (1 - 3 * bend);
    return v * (1 - bend);
}

double HostSource::Blended(const Cell& cell, const Point& frac, Point* gradient) const {
    std::array<std::pair<double, double>, maxAxes> fades;
    for (int a = 0; a < dimensions; a++)
        fades[a] = Faded(frac[a], static_cast<Fade>(choice));
    double sum = 0;
    for (unsigned corner = 0; corner < 1U << dimensions; corner++) {
        const auto side = [corner](int a) { return corner >> a & 1; };
        const auto weightWithout = [&](int skipped) {
            double weight = 1;
            for (int a = 0; a < dimensions; a++)
                weight *= a == skipped ? 1 : side(a) != 0 ? fades[a].first : 1 - fades[a].first;
            return weight;
        };
        std::uint32_t key = 0;
        for (int a = 0; a < dimensions; a++)
            key ^= KeyAlong(a, cell[a] + side(a));
        const Point slope = op == Op::Perlin ? GradientOf(key) : Point{};
        double prediction = op == Op::Perlin ? 0 : Signed(Hash(key, 0));
        for (int a = 0; a < dimensions; a++)
            prediction += slope[a] * (frac[a] - side(a));
        const double weight = weightWithout(-1);
        sum += weight * prediction;
        for (int a = 0; a < dimensions && gradient != nullptr; a++)
            (*gradient)[a] +=
                weight * slope[a] + (side(a) != 0 ? 1 : -1) * fades[a].second * weightWithout(a) * prediction;
    }
    return op == Op::Perlin ? Limited(sum, perlinGain[dimensions - 1], 1, gradient) : sum;
}

double HostSource::Bump(const Cell& cell, const Point& d, double reachSquared, Point* gradient) const {
    const double room = reachSquared - std::inner_product(d.begin(), d.begin() + dimensions, d.begin(), 0.0);
    if (room <= 0)
        return 0;
    const Point slope = GradientOf(KeyOf(cell));
    const double prediction = std::inner_product(d.begin(), d.begin() + dimensions, slope.begin(), 0.0);
    for (int a = 0; a < dimensions && gradient != nullptr; a++)
        (*gradient)[a] += room * room * (room * slope[a] - 6 * prediction * d[a]);
    return room * room * room * prediction;
}

/// Tries all the even and all the odd points around the sample, where the kernel works out which can reach it.
double HostSource::SquareSimplex(const Cell& cell, const Point& frac, Point* gradient) const {
    double sum = 0;
    for (unsigned candidate = 0; candidate < 2U << dimensions; candidate++) {
        Cell at{};
        Point d{};
        for (int a = 0; a < dimensions; a++) {
            const int step =
                static_cast<int>((candidate >> (a + 1) & 1) * 2) - static_cast<int>((cell[a] ^ candidate) & 1);
            at[a] = cell[a] + step;
            d[a] = (frac[a] - step) / (dimensions == 2 && a == 0 ? std::numbers::sqrt3 : 1);
        }
        sum += Bump(at, d, dimensions == 3 ? 2 : 1, gradient);
    }
    return Limited(sum, simplexGain[dimensions - 1], dimensions == 3 ? 2 : std::numbers::sqrt2, gradient);
}

double HostSource::SkewedSimplex(const Cell& cell, const Point& frac, Point* gradient) const {
    const double unskew = (5 - std::sqrt(5.0)) / 20;
    Cell at = cell;
    Point skewed = frac;
    double sum = 0;
    for (int step = 0; step <= 4; step++) {
        const double total = skewed[0] + skewed[1] + skewed[2] + skewed[3];
        Point d{};
        for (std::size_t a = 0; a < 4; a++)
            d[a] = skewed[a] - total * unskew;
        sum += Bump(at, d, 0.5, gradient);
        const auto largest = std::max_element(skewed.begin(), skewed.begin() + 4) - skewed.begin();
        skewed[largest] -= 1;
        at[largest] += 1;
    }
    return Limited(sum, simplexGain[3], 1, gradient);
}

double HostSource::NearestSites(const Cell& cell, const Point& frac) const {
    double nearest = 100;
    double second = 100;
    std::uint32_t nearestKey = 0;
    // A Euclidean distance stays squared until the end.
    const bool euclidean = metric == VoronoiMetric::Euclidean;
    const auto plus = [&](double distance, double d) {
        return metric == VoronoiMetric::Chebyshev ? std::max(distance, std::abs(d))
                                                  : distance + (euclidean ? d * d : std::abs(d));
    };
    // Axis by axis and outwards, giving up on cells that are already farther than the second site.
    Cell at = cell;
    const auto search = [&](const auto& self, int axis, double atLeast) -> void {
        if (axis < dimensions) {
            for (const int step : {0, -1, 1, -2, 2, -3, 3, -4, 4}) {
                const double gap = std::max({step - frac[axis], frac[axis] - step - 1, 0.0});
                at[axis] = cell[axis] + step;
                if (plus(atLeast, gap) < second)
                    self(self, axis + 1, plus(atLeast, gap));
            }
            return;
        }
        const std::uint32_t key = KeyOf(at);
        double distance = 0;
        for (int a = 0; a < dimensions; a++)
            distance = plus(distance, static_cast<std::int32_t>(at[a] - cell[a]) + 0.5 +
                                          jitter * Signed(Hash(key, a)) / 2 - frac[a]);
        second = std::min(second, std::max(nearest, distance));
        nearestKey = distance < nearest ? key : nearestKey;
        nearest = std::min(nearest, distance);
    };
    search(search, 0, 0);
    if (euclidean) {
        nearest = std::sqrt(nearest);
        second = std::sqrt(second);
    }
    switch (static_cast<VoronoiOutput>(choice)) {
    case VoronoiOutput::Cell: return Signed(Hash(nearestKey, dimensions));
    case VoronoiOutput::Nearest: return nearest;
    case VoronoiOutput::Second: return second;
    default: return second - nearest;
    }
}

double HostSource::At(const Point& q, Point* gradient) const {
    if (op == Op::Coordinate)
        return q[choice];
    if (op == Op::Cylinders || op == Op::Spheres)
        return Shells(std::hypot(q[0], op == Op::Spheres ? q[1] : 0, q[2]));

    const int axes = op == Op::Checkerboard || op == Op::Perlin2002 ? 3 : dimensions;
    const Point p = lattice.toLattice.Apply(q, axes);
    Cell cell{};
    Point frac{};
    for (int a = 0; a < axes; a++) {
        if (!std::isfinite(p[a]))
            return p[a] - p[a];
        const double whole = std::floor(p[a]);
        const double wrapped = std::abs(whole) < 0x1p62 ? whole : std::fmod(whole, 0x1p32);
        cell[a] = static_cast<std::uint32_t>(static_cast<std::int64_t>(wrapped)) + lattice.cells[a];
        frac[a] = p[a] - whole;
    }
    if (gradient != nullptr)
        *gradient = {};
    switch (op) {
    case Op::Simplex:
        return dimensions == 4 ? SkewedSimplex(cell, frac, gradient) : SquareSimplex(cell, frac, gradient);
    case Op::Voronoi: return NearestSites(cell, frac);
    case Op::White: return Signed(Hash(KeyOf(cell) ^ (Hash(KeyOf(cell), 0) >> 15), 1));
    case Op::Perlin2002: return ReferenceNoise(cell, frac);
    case Op::Checkerboard: return (cell[0] ^ cell[1] ^ cell[2]) % 2 == 0 ? 1 : -1;
    default: return Blended(cell, frac, gradient);
    }
}

} // namespace gpgpu::noise
