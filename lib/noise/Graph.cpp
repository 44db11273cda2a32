#include "noise/Graph.h"

#include "base/Random.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <set>
#include <string>
#include <utility>

namespace gpgpu::noise {
namespace {

constexpr std::size_t maxExpanded = 20000;
constexpr std::size_t maxKernelNodes = 2000;
constexpr double maxFrequency = 1e12;

void SortPoints(NodeData& data, const ParameterType& parameter) {
    const std::size_t width = parameter.kind == ParameterType::Pairs ? 2 : 1;
    const std::size_t count = data.points.size() / width;
    const std::string& name = data.Type().name;
    if (static_cast<double>(count) < parameter.valid.lower || static_cast<double>(count) > parameter.valid.upper)
        throw InputError(fmt::format("{} needs {} to {} points, and has {}", name, parameter.valid.lower,
                                     parameter.valid.upper, count));
    std::vector<std::array<double, 2>> sorted(count);
    for (std::size_t i = 0; i < data.points.size(); i++) {
        CheckParameter(data.Type(), {"points"}, data.points[i]);
        sorted[i / width][i % width] = data.points[i];
    }
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t i = 1; i < count; i++)
        if (static_cast<float>(sorted[i][0]) == static_cast<float>(sorted[i - 1][0]))
            throw InputError(fmt::format("{} has two points at {}; remove one", name, sorted[i][0]));
    for (std::size_t i = 0; i < data.points.size(); i++)
        data.points[i] = sorted[i / width][i % width];
}

void CheckRelations(const NodeData& data) {
    const std::string& name = data.Type().name;
    const auto lower = static_cast<float>(data.Number("lower", 0));
    const auto upper = static_cast<float>(data.Number("upper", 1));
    if (lower > upper || (lower == upper && data.op != Op::Clamp))
        throw InputError(fmt::format("{}: lower ({}) must be below upper ({})", name, lower, upper));
    if (static_cast<float>(data.Number("from_lower", 0)) == static_cast<float>(data.Number("from_upper", 1)))
        throw InputError("remap: from_lower and from_upper must differ");
    if (data.op == Op::Swiss || data.op == Op::Gradient)
        if (const Op op = data.Input(0).op; op != Op::Perlin && op != Op::Simplex && op != Op::Value)
            throw InputError(name + " needs a source with an analytic gradient: perlin(), simplex() or value()");
}

/// Turbulence is no node of its own to the evaluators.
Node ExpandTurbulence(const NodeData& data) {
    const auto along = [&](std::uint64_t axis) {
        const Node source = Perlin({.seed = Mix64(Mix64(data.seed) + axis + 1), .frequency = data.Number("frequency")});
        return data.Number("power") *
               Fbm(source, {.octaves = static_cast<int>(data.Number("roughness")), .normalize = false});
    };
    return Displace(data.inputs[0], along(0), along(1), along(2));
}

class Surveyor {
public:
    GraphSummary summary;

    /// What the nodes above multiply by.
    struct Above {
        double copies = 1;
        double scale = 1;
        double octaveScale = 1;
    };

    void Visit(const NodeData& node, std::size_t space, Above above) {
        const double copies = above.copies;
        const double frequency = above.scale * node.Number("frequency", 1);
        if (!seen.emplace(&node, space).second)
            return;
        if (seen.size() > maxKernelNodes || static_cast<double>(summary.expanded) + copies > maxExpanded)
            throw InputError(
                fmt::format("the graph is too large: the limit is {} nodes, and {} once every octave is counted. "
                            "Nested fractals multiply, and a name counts again under each translate, scale, "
                            "rotate or displace; use fewer of those",
                            maxKernelNodes, maxExpanded));
        if (frequency * above.octaveScale > maxFrequency)
            throw InputError(
                fmt::format("the frequencies, scales and lacunarities multiply to more than the limit of {:g}; "
                            "use fewer octaves or a lower lacunarity",
                            maxFrequency));
        const Family family = node.Type().family;
        summary.expanded += static_cast<std::size_t>(copies);
        summary.sources += family == Family::Source ? static_cast<std::size_t>(copies) : 0;
        summary.finest = std::max(summary.finest, frequency * (node.op == Op::White ? whiteCellsPerUnit : 1));
        summary.largest = std::max({summary.largest, -node.bounds.lower, node.bounds.upper});
        summary.uses[static_cast<std::size_t>(node.op)] = true;
        summary.readsZ = summary.readsZ || node.op == Op::Perlin2002 || node.op == Op::Checkerboard ||
                         node.op == Op::Cylinders || node.op == Op::Spheres ||
                         (node.op == Op::Coordinate && node.Number("axis") == 2);

        for (std::size_t i = 1; i < node.inputs.size(); i++)
            Visit(node.Input(i), space, above);
        if (node.inputs.empty())
            return;
        const double octaves = node.Number("octaves", 1);
        above.copies *= octaves;
        above.octaveScale *= std::max(1.0, std::pow(node.Number("lacunarity", 1), octaves - 1));
        if (node.op == Op::Scale)
            above.scale *=
                std::max({1.0, std::abs(node.numbers[0]), std::abs(node.numbers[1]), std::abs(node.numbers[2])});
        Visit(node.Input(0), family == Family::Fractal || family == Family::Domain ? ++spaces : space, above);
    }

private:
    std::set<std::pair<const NodeData*, std::size_t>> seen;
    std::size_t spaces = 0;
};

} // namespace

double NodeData::Number(std::string_view name, double otherwise) const {
    const std::vector<ParameterType>& parameters = Type().parameters;
    for (std::size_t i = 0; i < parameters.size(); i++)
        if (parameters[i].name == name)
            return numbers[i];
    return otherwise;
}

const std::string& NodeData::Choice(std::string_view name) const {
    const std::vector<ParameterType>& parameters = Type().parameters;
    const auto isNamed = [&](const ParameterType& parameter) { return parameter.name == name; };
    return std::find_if(parameters.begin(), parameters.end(), isNamed)->choices[static_cast<std::size_t>(Number(name))];
}

bool NodeData::IsFormula() const {
    return op == Op::Constant || Type().family == Family::Modifier || Type().family == Family::Combiner;
}

void CheckParameter(const NodeType& type, const ParameterType& parameter, double value) {
    const bool whole = parameter.kind != ParameterType::Real;
    if (!(value >= parameter.valid.lower && value <= parameter.valid.upper) || (whole && value != std::floor(value)))
        throw InputError(fmt::format("{}: {} must be a {}number from {:g} to {:g}, not {}", type.name, parameter.name,
                                     whole ? "whole " : "", parameter.valid.lower, parameter.valid.upper, value));
}

Node MakeNode(NodeData data) {
    const NodeType& type = data.Type();
    for (std::size_t i = 0; i < type.parameters.size(); i++) {
        const ParameterType& parameter = type.parameters[i];
        if (parameter.kind == ParameterType::List || parameter.kind == ParameterType::Pairs)
            SortPoints(data, parameter);
        else
            CheckParameter(type, parameter, data.numbers.at(i));
    }
    CheckRelations(data);
    if (data.op == Op::Turbulence)
        return ExpandTurbulence(data);
    for (const Node& input : data.inputs)
        data.depth = std::max(data.depth, input.Data().depth + 1);
    if (data.depth > maxGraphDepth)
        throw InputError(fmt::format("the graph is more than {} nodes deep, which is the limit", maxGraphDepth));
    data.bounds = type.bounds(data);
    return Node(std::make_shared<const NodeData>(std::move(data)));
}

GraphSummary Summarize(const Node& graph) {
    Surveyor surveyor;
    surveyor.Visit(graph.Data(), 0, {});
    return surveyor.summary;
}

} // namespace gpgpu::noise
