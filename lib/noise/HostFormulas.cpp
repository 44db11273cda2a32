#include "noise/HostFormulas.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

namespace gpgpu::noise {
namespace {

double Between(double a, double b, double t) {
    return (1 - t) * a + t * b;
}

double Share(double s, double lower, double upper) {
    return (s - lower) / (upper - lower);
}

double SCurve(double t) {
    t = std::clamp(t, 0.0, 1.0);
    return t * t * (3 - 2 * t);
}

/// The segment that `s` falls in, and how far along it, for points that are `stride` numbers apart.
std::pair<std::size_t, double> FindSegment(const std::vector<double>& points, std::size_t stride, double s) {
    std::size_t i = 0;
    while ((i + 2) * stride < points.size() && s >= points[(i + 1) * stride])
        i++;
    return {i, std::clamp(Share(s, points[i * stride], points[(i + 1) * stride]), 0.0, 1.0)};
}

double CurveAt(const std::vector<double>& points, double s) {
    const auto [i, t] = FindSegment(points, 2, s);
    const auto out = [&](std::size_t index) { return points[std::min(2 * index + 1, points.size() - 1)]; };
    // A Hermite segment whose tangents are the differences across each end.
    const double leaving = out(i + 1) - out(i == 0 ? 0 : i - 1);
    const double arriving = out(i + 2) - out(i);
    return Between(out(i), out(i + 1), SCurve(t)) + t * (1 - t) * ((1 - t) * leaving - t * arriving);
}

double TerraceAt(const std::vector<double>& points, bool invert, double s) {
    const auto [i, t] = FindSegment(points, 1, s);
    return invert ? Between(points[i + 1], points[i], (1 - t) * (1 - t)) : Between(points[i], points[i + 1], t * t);
}

double SelectAt(double a, double b, double control, double lower, double upper, double falloff) {
    falloff = std::min(falloff, (upper - lower) / 2);
    if (falloff <= 0)
        return control < lower || control > upper ? a : b;
    const double share = SCurve(Share(std::min(control - lower, upper - control), -falloff, falloff));
    return share <= 0 ? a : share >= 1 ? b : Between(a, b, share);
}

} // namespace

double Formula(const NodeData& node, double a, double b, double c) {
    const std::vector<double>& n = node.numbers;
    switch (node.op) {
    case Op::Constant: return n[0];
    case Op::Abs: return std::abs(a);
    case Op::Invert: return -a;
    case Op::Sin: return std::sin(a);
    case Op::Clamp: return a < n[0] ? n[0] : a > n[1] ? n[1] : a;
    case Op::ScaleBias: return a * n[0] + n[1];
    case Op::Exponent: return 2 * std::pow(std::abs((a + 1) / 2), n[0]) - 1;
    case Op::Curve: return CurveAt(node.points, a);
    case Op::Terrace: return TerraceAt(node.points, n[1] != 0, a);
    case Op::Remap: return n[2] + (n[3] - n[2]) * Share(a, n[0], n[1]);
    case Op::Sawtooth: return 2 * (0.5 - std::abs(0.5 - Share(a, n[0], n[1])));
    case Op::Smoothstep: return SCurve(Share(a, n[0], n[1]));
    case Op::Steps: return std::floor(a * n[0]) / n[0];
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Divide: return a / b;
    case Op::Min: return a < b ? a : b;
    case Op::Max: return a > b ? a : b;
    case Op::Power: return std::pow(a, b);
    case Op::Blend: return Between(a, b, (c + 1) / 2);
    case Op::Select: return SelectAt(a, b, c, n[0], n[1], n[2]);
    default: throw std::logic_error(node.Type().name + " is not a formula");
    }
}

} // namespace gpgpu::noise
