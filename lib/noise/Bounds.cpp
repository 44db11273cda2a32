#include "noise/Bounds.h"

#include "noise/Definition.h"
#include "noise/HostFormulas.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace gpgpu::noise::bounds {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

Interval Hull(Interval a, Interval b) {
    return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

Interval Magnitude(Interval a) {
    return {std::max({a.lower, -a.upper, 0.0}), std::max(-a.lower, a.upper)};
}

/// For a formula with one turning point.
Interval AtCornersAnd(const NodeData& node, double turningPoint) {
    const double value = Formula(node, std::clamp(turningPoint, OfInput(node).lower, OfInput(node).upper), 0, 0);
    return Hull(AtCorners(node), {value, value});
}

} // namespace

Interval Unit(const NodeData& /*node*/) {
    return {-1, 1};
}

Interval Everything(const NodeData& /*node*/) {
    return {-infinity, infinity};
}

Interval AtCorners(const NodeData& node) {
    Interval hull{infinity, -infinity};
    for (unsigned corner = 0; corner < 1U << node.inputs.size(); corner++) {
        std::array<double, 3> at{};
        for (std::size_t i = 0; i < node.inputs.size(); i++)
            at[i] = (corner >> i & 1) != 0 ? node.Input(i).bounds.upper : node.Input(i).bounds.lower;
        const double value = Formula(node, at[0], at[1], at[2]);
        hull = std::isnan(value) ? Everything(node) : Hull(hull, {value, value});
    }
    return hull;
}

Interval OfInput(const NodeData& node) {
    return node.Input(0).bounds;
}

Interval OfConstant(const NodeData& node) {
    return {node.numbers[0], node.numbers[0]};
}

Interval OfVoronoi(const NodeData& node) {
    if (static_cast<VoronoiOutput>(node.Number("output")) == VoronoiOutput::Cell)
        return Unit(node);
    return {0, static_cast<VoronoiMetric>(node.Number("metric")) == VoronoiMetric::Manhattan ? 4.0 : 2.0};
}

Interval OfGradient(const NodeData& node) {
    const double most = 50 * node.Input(0).Number("frequency");
    return {-most, most};
}

Interval OfFractal(const NodeData& node) {
    const std::vector<double> amplitudes = Amplitudes(node);
    const double total = std::accumulate(amplitudes.begin(), amplitudes.end(), 0.0);
    const Interval size = Magnitude(OfInput(node));
    const Interval octave = node.op == Op::Fbm      ? OfInput(node)
                            : node.op == Op::Billow ? size
                                                    : Interval{1 - size.upper, 1 - size.lower};
    return {octave.lower * total, octave.upper * total};
}

Interval OfAbs(const NodeData& node) {
    return Magnitude(OfInput(node));
}

Interval OfExponent(const NodeData& node) {
    return AtCornersAnd(node, -1);
}

Interval OfCurve(const NodeData& node) {
    Interval hull{infinity, -infinity};
    for (std::size_t i = 1; i < node.points.size(); i += 2)
        hull = Hull(hull, {node.points[i], node.points[i]});
    // A segment's two tangents are at most the whole span, and each bends it by at most 4/27 of itself.
    const double overshoot = (hull.upper - hull.lower) * 8 / 27;
    return {hull.lower - overshoot, hull.upper + overshoot};
}

Interval OfSawtooth(const NodeData& node) {
    return AtCornersAnd(node, (node.Number("lower") + node.Number("upper")) / 2);
}

Interval OfSteps(const NodeData& node) {
    // Rounding may put the input on the other side of a step, so the bounds leave a whole one spare.
    return {OfInput(node).lower - 1 / node.Number("steps"), OfInput(node).upper};
}

Interval OfDivide(const NodeData& node) {
    return Magnitude(node.Input(1).bounds).lower == 0 ? Everything(node) : AtCorners(node);
}

Interval OfPower(const NodeData& node) {
    if (OfInput(node).lower >= 0)
        return AtCorners(node);
    double most = 0;
    for (const double base : {Magnitude(OfInput(node)).lower, Magnitude(OfInput(node)).upper})
        for (const double exponent : {node.Input(1).bounds.lower, node.Input(1).bounds.upper})
            most = std::max(most, std::pow(base, exponent));
    return {-most, most};
}

Interval OfSelect(const NodeData& node) {
    return Hull(node.Input(0).bounds, node.Input(1).bounds);
}

} // namespace gpgpu::noise::bounds
