// The one description of the nodes. The parser, the C++ functions, the help, the docs, the viewer's sliders and the
// tests all read it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::noise {

// clang-format off
enum class Op {
    Perlin, Simplex, Value, Voronoi, White, Perlin2002, Gradient,
    Constant, Checkerboard, Cylinders, Spheres, Coordinate,
    Fbm, Billow, Ridged, Swiss,
    Abs, Invert, Sin, Clamp, ScaleBias, Exponent, Curve, Terrace, Remap, Sawtooth, Smoothstep, Steps,
    Add, Subtract, Multiply, Divide, Min, Max, Power, Blend, Select,
    Translate, Scale, Rotate, Displace, Turbulence, Repeat,
};
// clang-format on

enum class Family { Source, Pattern, Fractal, Modifier, Combiner, Domain };

struct Interval {
    double lower = 0;
    double upper = 0;
};

struct ParameterType {
    enum Kind { Real, Whole, Seed, Flag, Choice, List, Pairs };

    std::string name;
    Kind kind = Real;
    double fallback = 0;
    Interval valid = {-1e12, 1e12}; ///< for a list, its length
    std::vector<std::string> choices = {};
};

struct NodeData;

struct NodeType {
    Op op;
    std::string name; ///< an operator's is its sign, the coordinates have none, and one with a capital is C++'s alone
    Family family;
    std::vector<std::string> inputs;
    std::vector<ParameterType> parameters;
    Interval (*bounds)(const NodeData&);
    std::string help;
    int maxDimensions = 10;
    std::size_t optionalInputs = 0; ///< the last ones, which are 0 if left out

    bool IsCallable() const { return !name.empty() && name[0] >= 'a'; }
    /// Such as "clamp(s, lower=-1, upper=1)".
    std::string Signature() const;
};

const std::vector<NodeType>& NodeTypes();
const NodeType& TypeOf(Op op);
/// Null if no node is called that.
const NodeType* FindType(std::string_view name);

/// The table as Markdown, for docs/recipes.md and `gpgpu noise --list`.
std::string DescribeNodes();

} // namespace gpgpu::noise
