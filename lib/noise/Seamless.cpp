#include "noise/Seamless.h"

#include "noise/Definition.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <set>
#include <utility>

namespace gpgpu::noise {
namespace {

using Triple = std::array<double, 3>;

/// Whether `holds` is true of a node and of all below it.
class Everywhere {
public:
    explicit Everywhere(bool (*holds)(const NodeData&)) : holds(holds) {}

    bool operator()(const Node& node) {
        const NodeData& data = node.Data();
        if (const auto found = known.find(&data); found != known.end())
            return found->second;
        const auto below = [this](const Node& input) { return (*this)(input); };
        const bool result = holds(data) && std::all_of(data.inputs.begin(), data.inputs.end(), below);
        return known[&data] = result;
    }

private:
    bool (*holds)(const NodeData&);
    std::map<const NodeData*, bool> known;
};

Node WithInputs(NodeData data, const auto& rewritten) {
    std::transform(data.inputs.begin(), data.inputs.end(), data.inputs.begin(), rewritten);
    return MakeNode(std::move(data));
}

/// Whether its values average 0, and those that lie `distance` apart are unrelated.
bool IsCentredNoise(const NodeData& node, double distance) {
    if (node.op == Op::Fbm || node.Type().family == Family::Domain)
        return IsCentredNoise(node.Input(0), distance);
    return node.Type().family == Family::Source && node.bounds.lower < 0 &&
           distance * node.Number("frequency", 1) >= 0.75;
}

/// From `node` to what it is `way` further back, as `share` goes from 0 to 1. `field` is `node` without earlier fades.
/// Half of each of two unrelated noises has 0.71 of their contrast, so the mix is divided by about
/// sqrt(share^2 + (1 - share)^2).
Node CrossFade(const Node& node, const Triple& way, const Node& share, const Node& field) {
    const NodeData& data = field.Data();
    const auto axis = static_cast<std::size_t>(data.Number("axis"));
    if (data.op == Op::Coordinate && (axis >= way.size() || way[axis] == 0))
        return node;
    Node mix = Blend(node, Translate(node, -way[0], -way[1], -way[2]), 2 * share - 1);
    if (!IsCentredNoise(data, std::hypot(way[0], way[1], way[2])))
        return mix;
    const Node overlap = share * (1 - share);
    return Clamp(mix * (1 + overlap * (0.93 + 2.9 * overlap)), node.Lower(), node.Upper());
}

/// A lattice that stands square to the axes can be closed into a ring along each.
bool KeepsLatticesSquare(const NodeData& node) {
    return node.op != Op::Rotate && node.op != Op::Repeat && node.op != Op::Perlin2002 &&
           (node.Type().family != Family::Pattern || node.op == Op::Constant || node.op == Op::Checkerboard);
}

class Repeater {
public:
    Node Rewrite(const Node& node, const Triple& period) {
        const std::pair key(&node.Data(), period);
        if (const auto found = rewritten.find(key); found != rewritten.end())
            return found->second;
        return rewritten.emplace(key, RewriteAnew(node, period)).first->second;
    }

private:
    /// A fade shows two things at once, so it goes as far down the graph as it can.
    Node RewriteAnew(const Node& node, Triple period) {
        const NodeData& data = node.Data();
        if (data.op == Op::Constant)
            return node;
        if (canClose(node))
            return MakeNode({Op::Repeat, {node}, {period.begin(), period.end()}});
        if (!data.IsFormula() && data.op != Op::Translate && data.op != Op::Scale && data.op != Op::Displace)
            return RepeatByFading(node, period);
        for (std::size_t a = 0; a < 3 && data.op == Op::Scale; a++)
            period[a] *= std::abs(data.numbers[a]);
        return WithInputs(data, [&](const Node& input) { return Rewrite(input, period); });
    }

    static Node RepeatByFading(const Node& field, const Triple& period) {
        const std::array coordinates = {X(), Y(), Z()};
        std::array<Node, 3> intoFirstPeriod = {0.0, 0.0, 0.0};
        Node node = field;
        for (std::size_t a = 0; a < 3; a++) {
            if (period[a] == 0)
                continue;
            Triple way{};
            way[a] = period[a];
            node = CrossFade(node, way, Smoothstep(coordinates[a], period[a] / 2, period[a]), field);
            intoFirstPeriod[a] = -period[a] * Steps(coordinates[a] / period[a], 1);
        }
        return Displace(node, intoFirstPeriod[0], intoFirstPeriod[1], intoFirstPeriod[2]);
    }

    Everywhere canClose{KeepsLatticesSquare};
    std::map<std::pair<const NodeData*, Triple>, Node> rewritten;
};

class CellCounter {
public:
    void Visit(const NodeData& node, Ancestry ancestry) {
        if (!seen.emplace(&node, ancestry.period).second)
            return;
        if (node.op == Op::Repeat || node.op == Op::Scale)
            ancestry = ancestry.Below(node);
        if (node.Type().family == Family::Source && node.op != Op::White && node.op != Op::Gradient)
            for (const double period : ancestry.period)
                fewest = period > 0 ? std::min(fewest, period * node.Number("frequency")) : fewest;
        for (const Node& input : node.inputs)
            Visit(input.Data(), ancestry);
    }

    double fewest = std::numeric_limits<double>::infinity();

private:
    std::set<std::pair<const NodeData*, Triple>> seen;
};

} // namespace

Node Repeat(const Node& s, double x, double y, double z) {
    const NodeType& type = TypeOf(Op::Repeat);
    const Triple period = {x, y, z};
    for (std::size_t a = 0; a < 3; a++)
        CheckParameter(type, type.parameters[a], period[a]);
    return Repeater().Rewrite(s, period);
}

double FewestCellsInAPeriod(const Node& repeated) {
    CellCounter counter;
    counter.Visit(repeated.Data(), {});
    return counter.fewest;
}

bool TreatsZLikeW(const Node& graph) {
    return Everywhere([](const NodeData& node) {
        switch (node.op) {
        case Op::Coordinate: return node.Number("axis") < 2;
        case Op::Scale: return std::abs(node.Number("z")) == 1;
        case Op::Rotate: return node.Number("x") == 0 && node.Number("y") == 0;
        case Op::Perlin2002:
        case Op::Repeat: return false;
        default: return node.op == Op::Constant || node.Type().family != Family::Pattern;
        }
    })(graph);
}

Node RoundACircle(const Node& graph, double length, double share) {
    const double turn = 2 * std::numbers::pi;
    const double radius = length / turn;
    return MakeNode(
        {Op::Translate, {graph}, {0, 0, radius * std::sin(turn * share), radius * (1 - std::cos(turn * share))}});
}

/// The fade comes before the formulas at the top of the graph, so that their thresholds and masks stay sharp.
Node FadingBack(const Node& graph, const Triple& travel, double share) {
    const double late = std::max(2 * share - 1, 0.0);
    const Node weight = late * late * (3 - 2 * late);
    std::map<const NodeData*, Node> rewritten;
    const auto rewrite = [&](const auto& self, const Node& node) -> Node {
        if (const auto found = rewritten.find(&node.Data()); found != rewritten.end())
            return found->second;
        const Node faded = node.Data().IsFormula()
                               ? WithInputs(node.Data(), [&](const Node& input) { return self(self, input); })
                               : CrossFade(node, travel, weight, node);
        return rewritten.emplace(&node.Data(), faded).first->second;
    };
    return Translate(rewrite(rewrite, graph), share * travel[0], share * travel[1], share * travel[2]);
}

} // namespace gpgpu::noise
