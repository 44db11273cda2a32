// Graphs for the noise tests: one of every node, and seeded random ones.
#pragma once

#include "base/Random.h"
#include "noise/Graph.h"

#include <gpgpu/Generator.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::noise {

inline std::vector<std::string> EveryNode() {
    std::vector<std::string> recipes;
    for (const std::string_view line : {
#include "EveryNode.inc"
         })
        recipes.emplace_back(line);
    return recipes;
}

inline Node Parse(const std::string& text) {
    return Recipe(text).Result();
}

inline std::vector<float> Values(Generator& generator, const Grid& grid) {
    std::vector<float> values(grid.Count());
    generator.Fill(grid, values);
    return values;
}

inline std::vector<float> OnHost(const Node& graph, const Grid& grid, std::uint64_t seed = 0) {
    Generator generator(graph, {.seed = seed, .backend = Backend::Sequential});
    return Values(generator, grid);
}

inline std::vector<float> OnHost(const Node& graph, const std::vector<double>& points, int dimensions) {
    std::vector<float> values(points.size() / dimensions);
    Generator(graph, {.backend = Backend::Sequential}).Fill(points, dimensions, values);
    return values;
}

inline std::vector<double> RandomPoints(std::size_t count, int dimensions, double reach) {
    Random random(count);
    std::vector<double> points(count * dimensions);
    std::generate(points.begin(), points.end(), [&] { return random.Uniform(-reach, reach); });
    return points;
}

/// The largest difference as a share of the range of `expected`, leaving out the worst `outliers`, which may be on a
/// step.
inline double Disagreement(const std::vector<float>& found, const std::vector<float>& expected,
                           std::size_t outliers = 0) {
    std::vector<double> errors;
    for (std::size_t i = 0; i < expected.size(); i++)
        errors.push_back(std::isfinite(found.at(i)) ? std::abs(found[i] - expected[i]) : INFINITY);
    std::sort(errors.rbegin(), errors.rend());
    const auto [lowest, highest] = std::minmax_element(expected.begin(), expected.end());
    return errors.at(outliers) / std::max(*highest - *lowest, 0.1F);
}

/// Any node from the table, with parameters of a size that people use.
inline Node RandomGraph(Random& random, int depth) {
    const NodeType& type = NodeTypes()[random.Next() % NodeTypes().size()];
    // These have steps or poles all over, which a graph around them would magnify.
    const bool rough =
        type.op == Op::White || type.op == Op::Divide || type.op == Op::Power || type.op == Op::Coordinate;
    if (rough || type.op == Op::Repeat || type.inputs.empty() != (depth == 0))
        return RandomGraph(random, depth);
    NodeData data{type.op, {}, {}, random.Next()};
    for (std::size_t i = 0; i < type.inputs.size(); i++) {
        const Node input = type.inputs[i] == "source"
                               ? Simplex({.seed = random.Next()})
                               : RandomGraph(random, i == 0 ? depth - 1 : static_cast<int>(random.Next() % depth));
        data.inputs.push_back(type.op == Op::Displace && i > 0 ? 0.2 * input : input);
    }
    for (const ParameterType& parameter : type.parameters) {
        const bool whole = parameter.kind != ParameterType::Real;
        const double choice =
            std::floor(random.Uniform(parameter.valid.lower, std::min(parameter.valid.upper, 3.0) + 1));
        data.numbers.push_back(parameter.kind == ParameterType::Seed ? 0
                               : whole                               ? choice
                                                                     : parameter.fallback +
                                             random.Uniform(0, 0.3) * (parameter.name == "jitter" ? -1 : 1));
        if (parameter.kind == ParameterType::List || parameter.kind == ParameterType::Pairs)
            for (int i = 0; i < 8; i++)
                data.points.push_back(i * 0.25 - 1 + random.Uniform(0, 0.2));
    }
    return MakeNode(data);
}

} // namespace gpgpu::noise
