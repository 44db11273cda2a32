// What a Node points to, and the one function that makes them.
#pragma once

#include "noise/NodeTable.h"

#include <gpgpu/Noise.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::noise {

inline constexpr int maxAxes = 10;
inline constexpr int maxGraphDepth = 1000;
inline constexpr double whiteCellsPerUnit = 4096;

struct NodeData {
    Op op = Op::Constant;
    std::vector<Node> inputs = {};
    std::vector<double> numbers = {}; ///< one for each parameter in the table; a seed's or a list's is unused
    std::uint64_t seed = 0;
    std::vector<double> points = {}; ///< a list parameter, in rising order; pairs lie flat
    Interval bounds = {};
    int depth = 1;

    const NodeType& Type() const { return TypeOf(op); }
    const NodeData& Input(std::size_t index) const { return inputs[index].Data(); }
    /// The parameter of that name, or `otherwise` if this node has none.
    double Number(std::string_view name, double otherwise = 0) const;
    /// The word that a parameter with choices is set to.
    const std::string& Choice(std::string_view name) const;
    /// Whether its value at a sample is a plain function of its inputs' values there.
    bool IsFormula() const;
};

/// Checks `data` against the table, and fills in its bounds and depth. Throws InputError.
Node MakeNode(NodeData data);

/// Throws InputError unless `value` suits the parameter.
void CheckParameter(const NodeType& type, const ParameterType& parameter, double value);

/// How much work a sample is, and what the graph needs.
struct GraphSummary {
    std::size_t expanded = 0; ///< nodes, counting every octave and every new set of coordinates
    std::size_t sources = 0;  ///< likewise
    std::vector<bool> uses = std::vector<bool>(NodeTypes().size());
    bool readsZ = false;
    double largest = 0; ///< the farthest from 0 that any node's bounds reach
    double finest = 1;  ///< the most lattice cells in a unit, leaving out what octaves add

    bool Uses(Op op) const { return uses[static_cast<std::size_t>(op)]; }
};

/// Throws InputError, at once, if the graph is past a limit.
GraphSummary Summarize(const Node& graph);

} // namespace gpgpu::noise
