// The C++ spelling of each node. Numbers are in the order of the table's parameters.
#include "noise/Graph.h"

#include <array>
#include <cstdint>
#include <vector>

namespace gpgpu::noise {
namespace {

Node MakeSource(Op op, std::uint64_t seed, double frequency) {
    return MakeNode({op, {}, {0, frequency}, seed});
}

Node MakeSource(Op op, std::uint64_t seed, double frequency, auto choice) {
    return MakeNode({op, {}, {0, frequency, static_cast<double>(choice)}, seed});
}

std::vector<double> FractalNumbers(const auto& options) {
    return {static_cast<double>(options.octaves), options.lacunarity, options.persistence,
            options.normalize ? 1.0 : 0.0};
}

} // namespace

// clang-format off
Node::Node(double value) : Node(Constant(value)) {}
double Node::Lower() const { return data->bounds.lower; }
double Node::Upper() const { return data->bounds.upper; }

Node operator+(const Node& a, const Node& b) { return MakeNode({Op::Add, {a, b}}); }
Node operator-(const Node& a, const Node& b) { return MakeNode({Op::Subtract, {a, b}}); }
Node operator*(const Node& a, const Node& b) { return MakeNode({Op::Multiply, {a, b}}); }
Node operator/(const Node& a, const Node& b) { return MakeNode({Op::Divide, {a, b}}); }
Node operator-(const Node& a) { return Invert(a); }

Node Perlin(const LatticeOptions& options) { return MakeSource(Op::Perlin, options.seed, options.frequency, options.fade); }
Node Simplex(const SourceOptions& options) { return MakeSource(Op::Simplex, options.seed, options.frequency); }
Node Value(const LatticeOptions& options) { return MakeSource(Op::Value, options.seed, options.frequency, options.fade); }
Node Voronoi(const VoronoiOptions& options) {
    const auto output = static_cast<double>(options.output);
    const auto metric = static_cast<double>(options.metric);
    return MakeNode({Op::Voronoi, {}, {0, options.frequency, output, options.jitter, metric}, options.seed});
}
Node White(const SourceOptions& options) { return MakeSource(Op::White, options.seed, options.frequency); }
Node Perlin2002(const SourceOptions& options) { return MakeSource(Op::Perlin2002, options.seed, options.frequency); }
Node Gradient(const Node& source, int axis) { return MakeNode({Op::Gradient, {source}, {static_cast<double>(axis)}}); }

Node X() { return MakeNode({Op::Coordinate, {}, {0}}); }
Node Y() { return MakeNode({Op::Coordinate, {}, {1}}); }
Node Z() { return MakeNode({Op::Coordinate, {}, {2}}); }
Node W() { return MakeNode({Op::Coordinate, {}, {3}}); }
Node Constant(double value) { return MakeNode({Op::Constant, {}, {value}}); }
Node Checkerboard() { return MakeNode({Op::Checkerboard}); }
Node Cylinders(double frequency) { return MakeNode({Op::Cylinders, {}, {frequency}}); }
Node Spheres(double frequency) { return MakeNode({Op::Spheres, {}, {frequency}}); }

Node Fbm(const Node& s, const FractalOptions& options) { return MakeNode({Op::Fbm, {s}, FractalNumbers(options)}); }
Node Billow(const Node& s, const FractalOptions& options) { return MakeNode({Op::Billow, {s}, FractalNumbers(options)}); }
Node Ridged(const Node& s, const FractalOptions& options) { return MakeNode({Op::Ridged, {s}, FractalNumbers(options)}); }
Node Swiss(const Node& source, const SwissOptions& options) {
    std::vector<double> numbers = FractalNumbers(options);
    numbers.push_back(options.warp);
    return MakeNode({Op::Swiss, {source}, numbers});
}

Node Abs(const Node& s) { return MakeNode({Op::Abs, {s}}); }
Node Invert(const Node& s) { return MakeNode({Op::Invert, {s}}); }
Node Sin(const Node& s) { return MakeNode({Op::Sin, {s}}); }
Node Clamp(const Node& s, double lower, double upper) { return MakeNode({Op::Clamp, {s}, {lower, upper}}); }
Node ScaleBias(const Node& s, double scale, double bias) { return MakeNode({Op::ScaleBias, {s}, {scale, bias}}); }
Node Exponent(const Node& s, double exponent) { return MakeNode({Op::Exponent, {s}, {exponent}}); }
Node Curve(const Node& s, const std::vector<std::array<double, 2>>& points) {
    NodeData data{Op::Curve, {s}, {0}};
    for (const auto& point : points)
        data.points.insert(data.points.end(), point.begin(), point.end());
    return MakeNode(data);
}
Node Terrace(const Node& s, const std::vector<double>& points, bool invert) {
    return MakeNode({Op::Terrace, {s}, {0, invert ? 1.0 : 0.0}, 0, points});
}
Node Remap(const Node& s, double fromLower, double fromUpper, double toLower, double toUpper) {
    return MakeNode({Op::Remap, {s}, {fromLower, fromUpper, toLower, toUpper}});
}
Node Sawtooth(const Node& s, double lower, double upper) { return MakeNode({Op::Sawtooth, {s}, {lower, upper}}); }
Node Smoothstep(const Node& s, double lower, double upper) { return MakeNode({Op::Smoothstep, {s}, {lower, upper}}); }
Node Steps(const Node& s, int steps) { return MakeNode({Op::Steps, {s}, {static_cast<double>(steps)}}); }

Node Min(const Node& a, const Node& b) { return MakeNode({Op::Min, {a, b}}); }
Node Max(const Node& a, const Node& b) { return MakeNode({Op::Max, {a, b}}); }
Node Power(const Node& a, const Node& b) { return MakeNode({Op::Power, {a, b}}); }
Node Blend(const Node& a, const Node& b, const Node& control) { return MakeNode({Op::Blend, {a, b, control}}); }
Node Select(const Node& a, const Node& b, const Node& control, double lower, double upper, double falloff) {
    return MakeNode({Op::Select, {a, b, control}, {lower, upper, falloff}});
}

Node Translate(const Node& s, double x, double y, double z) { return MakeNode({Op::Translate, {s}, {x, y, z}}); }
Node Scale(const Node& s, double x, double y, double z) { return MakeNode({Op::Scale, {s}, {x, y, z}}); }
Node Rotate(const Node& s, double x, double y, double z) { return MakeNode({Op::Rotate, {s}, {x, y, z}}); }
Node Displace(const Node& s, const Node& dx, const Node& dy, const Node& dz) {
    return MakeNode({Op::Displace, {s, dx, dy, dz}});
}
Node Turbulence(const Node& s, const TurbulenceOptions& options) {
    const auto roughness = static_cast<double>(options.roughness);
    return MakeNode({Op::Turbulence, {s}, {options.power, roughness, options.frequency, 0}, options.seed});
}
// clang-format on

} // namespace gpgpu::noise
