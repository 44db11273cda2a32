#include "noise/NodeTable.h"

#include "base/Strings.h"
#include "noise/Bounds.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace gpgpu::noise {
namespace {

using P = ParameterType;

std::vector<NodeType> MakeNodeTypes() {
    const P seed{"seed", P::Seed};
    const P frequency{"frequency", P::Real, 1, {1e-9, 1e9}};
    const P fade{"fade", P::Choice, 3, {0, 3}, {"linear", "cosine", "cubic", "quintic"}};
    const P lower{"lower", P::Real, -1};
    const P upper{"upper", P::Real, 1};
    const std::vector<P> fractal = {{"octaves", P::Whole, 6, {1, 30}},
                                    {"lacunarity", P::Real, 2, {0.01, 100}},
                                    {"persistence", P::Real, 0.5, {0, 4}},
                                    {"normalize", P::Flag, 1, {0, 1}}};
    std::vector<P> swiss = fractal;
    swiss.push_back({"warp", P::Real, 0.15, {-10, 10}});
    const auto xyz = [](double fallback) {
        return std::vector<P>{{"x", P::Real, fallback}, {"y", P::Real, fallback}, {"z", P::Real, fallback}};
    };
    const auto period = [](const char* axis) { return P{axis, P::Real, 0, {0, 1e12}}; };
    using enum Family;
    using namespace bounds;

    // In the order of Op.
    // clang-format off
    return {
        {Op::Perlin, "perlin", Source, {}, {seed, frequency, fade}, Unit,
         "Gradient noise in 1 to 10 dimensions, from -1 to 1; 0 at whole numbers"},
        {Op::Simplex, "simplex", Source, {}, {seed, frequency}, Unit,
         "Gradient noise on a simplex lattice in 1 to 4 dimensions, from -1 to 1", 4},
        {Op::Value, "value", Source, {}, {seed, frequency, fade}, Unit,
         "A blend of random heights in 1 to 4 dimensions, from -1 to 1", 4},
        {Op::Voronoi, "voronoi", Source, {},
         {seed, frequency, {"output", P::Choice, 0, {0, 3}, {"cell", "nearest", "second", "edge"}},
          {"jitter", P::Real, 1, {0, 1}}, {"metric", P::Choice, 0, {0, 2}, {"euclidean", "manhattan", "chebyshev"}}},
         OfVoronoi,
         "In 1 to 4 dimensions: the nearest site's value (-1 to 1), its distance, the next one's, or their difference "
         "(0 to 2, or 4 for manhattan). A jitter of 0 puts each site in the middle of its cell", 4},
        {Op::White, "white", Source, {}, {seed, frequency}, Unit,
         "An unrelated value from -1 to 1 for every 1/4096 of a unit"},
        {Op::Perlin2002, "perlin2002", Source, {}, {seed, frequency}, Unit,
         "Perlin's reference function of x, y and z, held to -1 to 1; a seed moves it by whole cells"},
        {Op::Gradient, "gradient", Source, {"source"}, {{"axis", P::Whole, 0, {0, 9}}}, OfGradient,
         "The exact derivative of perlin, simplex or value along an axis (0 is x); within 50 times the frequency"},

        {Op::Constant, "constant", Pattern, {}, {{"value", P::Real, 0, {-1e30, 1e30}}}, OfConstant,
         "The same everywhere; a bare number does as well"},
        {Op::Checkerboard, "checkerboard", Pattern, {}, {}, Unit, "Unit cubes of 1 and -1"},
        {Op::Cylinders, "cylinders", Pattern, {}, {frequency}, Unit, "Shells round the y axis, from -1 to 1"},
        {Op::Spheres, "spheres", Pattern, {}, {frequency}, Unit, "Shells round the origin, from -1 to 1"},
        {Op::Coordinate, "", Pattern, {}, {{"axis", P::Whole, 0, {0, 3}}}, Everything, ""},

        {Op::Fbm, "fbm", Fractal, {"s"}, fractal, OfFractal, "The sum of octaves of s; normalized, it has the bounds of s"},
        {Op::Billow, "billow", Fractal, {"s"}, fractal, OfFractal, "The sum of abs(s); normalized, 0 to 1 for a source"},
        {Op::Ridged, "ridged", Fractal, {"s"}, fractal, OfFractal,
         "The sum of 1 - abs(s); normalized, 0 to 1 for a source"},
        {Op::Swiss, "swiss", Fractal, {"source"}, swiss, OfFractal,
         "Eroded ridges from perlin, simplex or value, after de Carpentier; normalized, 0 to 1"},

        {Op::Abs, "abs", Modifier, {"s"}, {}, OfAbs, "The absolute value"},
        {Op::Invert, "invert", Modifier, {"s"}, {}, AtCorners, "-s"},
        {Op::Sin, "sin", Modifier, {"s"}, {}, Unit, "The sine of s, in radians"},
        {Op::Clamp, "clamp", Modifier, {"s"}, {lower, upper}, AtCorners, "s, held between lower and upper"},
        {Op::ScaleBias, "scale_bias", Modifier, {"s"}, {{"scale", P::Real, 1}, {"bias"}}, AtCorners, "s * scale + bias"},
        {Op::Exponent, "exponent", Modifier, {"s"}, {{"exponent", P::Real, 1, {-100, 100}}}, OfExponent,
         "2 * abs((s + 1) / 2) ^ exponent - 1"},
        {Op::Curve, "curve", Modifier, {"s"}, {{"points", P::Pairs, 0, {2, 256}}}, OfCurve,
         "A cubic through the points, level beyond the first and the last"},
        {Op::Terrace, "terrace", Modifier, {"s"}, {{"points", P::List, 0, {2, 256}}, {"invert", P::Flag, 0, {0, 1}}},
         AtCorners, "Ledges at the points, each rising along a parabola to the next"},
        {Op::Remap, "remap", Modifier, {"s"},
         {{"from_lower", P::Real, -1}, {"from_upper", P::Real, 1}, {"to_lower"}, {"to_upper", P::Real, 1}}, AtCorners,
         "The straight line that takes one range to the other"},
        {Op::Sawtooth, "sawtooth", Modifier, {"s"}, {lower, upper}, OfSawtooth,
         "0 at lower and at upper, rising straight to 1 midway"},
        {Op::Smoothstep, "smoothstep", Modifier, {"s"}, {{"lower"}, upper}, AtCorners,
         "0 below lower and 1 above upper, with a cubic between"},
        {Op::Steps, "steps", Modifier, {"s"}, {{"steps", P::Whole, 4, {1, 1e6}}}, OfSteps, "floor(s * steps) / steps"},

        {Op::Add, "+", Combiner, {"a", "b"}, {}, AtCorners, ""},
        {Op::Subtract, "-", Combiner, {"a", "b"}, {}, AtCorners, ""},
        {Op::Multiply, "*", Combiner, {"a", "b"}, {}, AtCorners, ""},
        {Op::Divide, "/", Combiner, {"a", "b"}, {}, OfDivide, ""},
        {Op::Min, "min", Combiner, {"a", "b"}, {}, AtCorners, "The smaller"},
        {Op::Max, "max", Combiner, {"a", "b"}, {}, AtCorners, "The larger"},
        {Op::Power, "power", Combiner, {"a", "b"}, {}, OfPower, "a ^ b; NaN where a is negative and b is not whole"},
        {Op::Blend, "blend", Combiner, {"a", "b", "control"}, {}, AtCorners,
         "a where control is -1 and b where it is 1, mixed in a straight line"},
        {Op::Select, "select", Combiner, {"a", "b", "control"}, {lower, upper, {"falloff", P::Real, 0, {0, 1e12}}},
         OfSelect, "b where control is between lower and upper, else a; the change takes falloff on either side"},

        {Op::Translate, "translate", Domain, {"s"}, xyz(0), OfInput, "s at the coordinates plus these"},
        {Op::Scale, "scale", Domain, {"s"}, xyz(1), OfInput, "s at the coordinates times these"},
        {Op::Rotate, "rotate", Domain, {"s"}, xyz(0), OfInput, "s turned about each axis, in degrees; z turns a 2D map"},
        {Op::Displace, "displace", Domain, {"s", "dx", "dy", "dz"}, {}, OfInput,
         "s at the coordinates plus the values of three other nodes", 10, 3},
        {Op::Turbulence, "turbulence", Domain, {"s"},
         {{"power", P::Real, 1}, {"roughness", P::Whole, 3, {1, 30}}, frequency, seed}, OfInput,
         "s displaced by power times three sums of roughness octaves of perlin"},
        {Op::Repeat, "Repeat", Domain, {"s"}, {period("x"), period("y"), period("z")}, OfInput, "", 3},
    };
    // clang-format on
}

std::string DescribeDefault(const ParameterType& parameter) {
    switch (parameter.kind) {
    case P::Flag: return parameter.fallback != 0 ? "true" : "false";
    case P::Choice: return parameter.choices[static_cast<std::size_t>(parameter.fallback)];
    case P::List: return "[...]";
    case P::Pairs: return "[[in, out], ...]";
    default: return fmt::format("{}", parameter.fallback);
    }
}

} // namespace

const std::vector<NodeType>& NodeTypes() {
    static const std::vector<NodeType> types = MakeNodeTypes();
    return types;
}

const NodeType& TypeOf(Op op) {
    return NodeTypes()[static_cast<std::size_t>(op)];
}

const NodeType* FindType(std::string_view name) {
    const auto& types = NodeTypes();
    const auto found = std::find_if(types.begin(), types.end(),
                                    [&](const NodeType& type) { return type.name == name && type.op != Op::Repeat; });
    return found != types.end() ? &*found : nullptr;
}

std::string NodeType::Signature() const {
    std::vector<std::string> parts = inputs;
    for (std::size_t i = inputs.size() - optionalInputs; i < inputs.size(); i++)
        parts[i] += "=0";
    for (const ParameterType& parameter : parameters)
        parts.push_back(parameter.name + "=" + DescribeDefault(parameter));
    return fmt::format("{}({})", name, Join(parts));
}

std::string DescribeNodes() {
    constexpr std::array families = {"Source", "Pattern", "Fractal", "Modifier", "Combiner", "Domain"};
    std::string table = "| Family | Node | Value |\n|---|---|---|\n";
    for (const NodeType& type : NodeTypes()) {
        if (!type.IsCallable())
            continue;
        std::string help = type.help;
        for (const ParameterType& parameter : type.parameters)
            if (parameter.kind == P::Choice)
                help += fmt::format(". `{}` is one of {}", parameter.name, Join(parameter.choices));
        table += fmt::format("| {} | `{}` | {} |\n", families[static_cast<std::size_t>(type.family)], type.Signature(),
                             help);
    }
    return table;
}

} // namespace gpgpu::noise
