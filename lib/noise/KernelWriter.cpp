#include "noise/KernelWriter.h"

#include "base/Strings.h"
#include "compute/KernelSource.h"

#include <fmt/format.h>

#include <algorithm>

#include <cmath>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <utility>

namespace gpgpu::noise {
namespace {

constexpr int tileWidth = 256;    // on a CPU; with 32 rows, about what the nearest cache holds
constexpr int listSamples = 2048; // for each work-item, likewise
constexpr std::size_t maxInlinedVectors = 24;

/// More rows reuse more, and take more private memory: a GPU's registers, or a CPU thread's stack.
int RowsFor(const KernelShape& shape, int axes, std::size_t vectorsPerRow, int gpuRows) {
    if (shape.IsList() && (!shape.roomy || shape.input == KernelShape::OnGrid))
        return 1;
    if (shape.lanes == 1) // every row has code and registers of its own, and fewer registers let more waves run
        return std::min(gpuRows, vectorsPerRow > maxInlinedVectors ? 1 : vectorsPerRow > maxInlinedVectors / 2 ? 2 : 4);
    if (!shape.roomy)
        return vectorsPerRow * shape.lanes <= maxInlinedVectors ? 4 : 1;
    const std::size_t stackBytes = 256 << 10;
    const std::size_t rowBytes =
        ((vectorsPerRow + 4 * static_cast<std::size_t>(axes)) * shape.lanes + tileWidth) * sizeof(float);
    return static_cast<int>(std::clamp<std::size_t>(stackBytes / rowBytes, 1, shape.IsList() ? 8 : 32));
}

/// The kernels' name for the word that a parameter is set to.
std::string EnumName(const NodeData& node, std::string_view parameter) {
    std::string word = node.Choice(parameter);
    std::transform(word.begin(), word.end(), word.begin(),
                   [](char letter) { return static_cast<char>(letter - 'a' + 'A'); });
    return word;
}

/// A set of coordinates. Its numbers are in NumberTable::frames; here is what shapes the code.
struct Space {
    std::size_t frame = 0;
    bool rotated = false;
    std::string warp; ///< the array that displaces it, if any
};

/// Formulas that share one loop over the rows.
struct RowLoop {
    std::vector<std::string> lines;
    std::vector<double> numbers;
};

class Writer {
public:
    Writer(KernelPlan& plan, const KernelShape& shape, const NodeData& graph, bool repeats)
        : plan(plan), shape(shape), repeats(repeats) {
        CountUses(graph);
    }

    std::string body;
    std::set<std::string> modules = {"Locate"};
    std::set<std::string> variants; ///< lines that define functions from the modules' macros
    std::size_t vectorsPerRow = 0;
    int gpuRows = 4; ///< the most for which the sources leave a GPU enough registers

    /// Writes the code for a node, and returns the array that holds its values: `into`, or a new one.
    std::string Write(const NodeData& node, const Space& space, const std::string& into = "") {
        const std::pair key(&node, space.frame);
        if (const auto found = written.find(key); found != written.end())
            return found->second;
        const Family family = node.Type().family;
        return written[key] = node.IsFormula()            ? WriteFormula(node, space, into)
                              : family == Family::Fractal ? WriteFractal(node, space, into)
                              : node.op == Op::Displace   ? Write(node.Input(0), WriteDisplace(node, space), into)
                              : family == Family::Domain  ? Write(node.Input(0), Transform(space, node), into)
                                                          : WriteSource(node, space, into);
    }

private:
    void CountUses(const NodeData& node) {
        if (uses[&node]++ == 0)
            for (const Node& input : node.inputs)
                CountUses(input.Data());
    }

    void Line(const std::string& text) { body.append(4 * indent, ' ').append(text) += '\n'; }
    void Fill(KernelPlan::Filler filler) { fillers->push_back(std::move(filler)); }

    std::string Declare(const char* type, const std::string& stem, std::size_t vectors = 1) {
        std::string name = stem + "_" + std::to_string(++names);
        Line(fmt::format("{} {}[ROWS];", type, name));
        vectorsPerRow += vectors;
        return name;
    }

    std::string Destination(const std::string& into, const std::string& stem) {
        return into.empty() ? Declare("floatN", stem) : into;
    }

    /// Straight-line changes of coordinates need no code: the host folds them into the lines.
    Space Transform(const Space& space, const NodeData& node) {
        Space inner = Transform(space, AffineOf(node));
        inner.rotated |= node.op == Op::Rotate;
        Fill([=, &node](NumberTable& table) {
            table.frames[inner.frame].ancestry = table.frames[space.frame].ancestry.Below(node);
        });
        return inner;
    }

    Space Transform(const Space& space, const Affine& affine) {
        Space inner{plan.frameCount++, space.rotated, space.warp};
        Fill([=](NumberTable& table) {
            table.frames[inner.frame] = table.Transformed(table.frames[space.frame], affine);
        });
        return inner;
    }

    /// The space in which `warp`, already filled, is added to the coordinates.
    Space Warped(const Space& space, const std::string& warp) {
        Space inner{plan.frameCount++, space.rotated, warp};
        if (!space.warp.empty())
            Line(fmt::format("k = add_outer_warp({}, k, block, {});", warp, space.warp));
        Fill([=](NumberTable& table) {
            if (!space.warp.empty())
                table.AddWarpFactors(table.frames[space.frame], true);
            table.frames[inner.frame] = table.frames[space.frame];
            table.frames[inner.frame].fromWarp = Affine::Scaling(1);
        });
        return inner;
    }

    /// Single-use formulas join their user's loop, and so need no array.
    std::string Expression(const NodeData& node, const Space& space, RowLoop& loop, bool isRoot = false) {
        if (!node.IsFormula() || (!isRoot && node.op != Op::Constant && uses[&node] > 1))
            return Write(node, space) + "[r]";
        std::vector<std::string> arguments;
        for (const Node& input : node.inputs)
            arguments.push_back(Expression(input.Data(), space, loop));
        for (std::size_t i = 0; i < node.numbers.size(); i++) {
            const ParameterType::Kind kind = node.Type().parameters[i].kind;
            if (kind == ParameterType::List || kind == ParameterType::Pairs) {
                arguments.push_back(fmt::format("k + {}, {}", loop.numbers.size(),
                                                node.points.size() / (kind == ParameterType::Pairs ? 2 : 1)));
                loop.numbers.insert(loop.numbers.end(), node.points.begin(), node.points.end());
            } else {
                arguments.push_back(fmt::format("number(k, {})", loop.numbers.size()));
                loop.numbers.push_back(node.numbers[i]);
            }
        }
        if (node.op == Op::Constant)
            return arguments[0];
        const NodeType& type = node.Type();
        if (type.IsCallable())
            modules.insert("Formulas");
        std::string name = fmt::format("t{}", ++names);
        loop.lines.push_back(fmt::format("const floatN {} = {};", name,
                                         type.IsCallable() ? type.name + "_of(" + Join(arguments) + ")"
                                                           : Join(arguments, " " + type.name + " ")));
        return name;
    }

    void WriteLoop(const RowLoop& loop, const std::string& array, const std::string& value) {
        Line("EACH_ROW(r) {");
        for (const std::string& line : loop.lines)
            Line("    " + line);
        Line(fmt::format("    {}[r] = {};", array, value));
        Line("}");
        if (!loop.numbers.empty())
            Line(fmt::format("k += {};", loop.numbers.size()));
        Fill([numbers = loop.numbers](NumberTable& table) {
            for (const double value : numbers)
                table.AddNumber(value);
        });
    }

    std::string WriteFormula(const NodeData& node, const Space& space, const std::string& into) {
        RowLoop loop;
        const std::string value = Expression(node, space, loop, true);
        std::string array = Destination(into, "formula");
        WriteLoop(loop, array, value);
        return array;
    }

    Space WriteDisplace(const NodeData& node, const Space& space) {
        RowLoop loop;
        std::vector<std::string> offsets(3, "0.0f");
        for (int a = 0; a < std::min(plan.axes, 3); a++) // what nothing reads is not computed
            offsets[a] = Expression(node.Input(a + 1), space, loop);
        const std::string warp = Declare("Offset", "warp", plan.axes);
        WriteLoop(loop, warp, "offset_of(" + Join(offsets) + ")");
        return Warped(space, warp);
    }

    bool HasStrips(const NodeData& source, const Space& space) const {
        const bool square = source.op == Op::Perlin || source.op == Op::Value || source.op == Op::Voronoi ||
                            (source.op == Op::Simplex && shape.dimensions < 4);
        return square && !shape.IsList() && !repeats && !space.rotated && space.warp.empty();
    }

    /// Calls a source's function in a space that is already scaled by its frequency. `form` is "places" or "slopes", or
    /// "octave" for a strip that is added to `array`.
    void Sample(const NodeData& source, const Space& space, const std::string& array, const std::string& form) {
        static const std::map<Op, std::string> ownModules = {{Op::Perlin, "Lattice"},
                                                             {Op::Value, "Lattice"},
                                                             {Op::Simplex, "Simplex"},
                                                             {Op::Voronoi, "Voronoi"},
                                                             {Op::Perlin2002, "Perlin2002"}};
        modules.insert(ownModules.contains(source.op) ? ownModules.at(source.op) : "Patterns");
        std::string function = source.op == Op::Coordinate ? "coordinate" : source.Type().name;
        std::string extra;
        if (source.op == Op::Voronoi) {
            function += fmt::format("_{}_{}", source.Choice("output"), source.Choice("metric"));
            variants.insert(
                fmt::format("VORONOI({}, {}, {})\n", function, EnumName(source, "output"), EnumName(source, "metric")));
        }
        if (source.op == Op::Perlin || source.op == Op::Value)
            extra = ", " + EnumName(source, "fade");
        if (source.op == Op::Coordinate)
            extra = fmt::format(", {}", source.Number("axis"));

        if (form == "slopes" || source.op == Op::Perlin2002 || repeats) // these share nothing between rows
            gpuRows = 1;
        if (source.op == Op::Voronoi && shape.dimensions > 2)
            gpuRows = std::min(gpuRows, source.Choice("metric") == "manhattan" ? 1 : 2);
        const bool rotated = space.rotated || (source.op == Op::Simplex && shape.dimensions == 4);
        const bool warped = !space.warp.empty();
        if (form != "slopes" && HasStrips(source, space)) {
            Line(
                fmt::format("k = {}{}_strip({}, k, block{});", form == "octave" ? "add_" : "", function, array, extra));
        } else {
            Line(fmt::format("k = locate{}{}(places, k, block{}{});", rotated ? "_rotated" : "",
                             warped ? "_warped" : "", warped ? ", " : "", space.warp));
            if (repeats)
                Line("k = close_lattice(places, k, block);");
            Line(source.op == Op::Voronoi ? fmt::format("k = {}_places({}, k, places, block);", function, array)
                                          : fmt::format("{}_{}({}, places, block{});", function, form, array, extra));
        }
        Fill([=, &source, closed = repeats](NumberTable& table) {
            const Lattice lattice = table.AddLattice(source, table.frames[space.frame], rotated, warped);
            if (closed)
                table.AddRings(lattice);
            if (source.op == Op::Voronoi)
                table.AddNumber(source.Number("jitter"));
        });
    }

    std::string WriteSource(const NodeData& node, const Space& space, const std::string& into) {
        const NodeData& source = node.op == Op::Gradient ? node.Input(0) : node;
        const double frequency = source.Number("frequency", 1);
        const Space scaled = Transform(space, Affine::Scaling(frequency));
        std::string array = Destination(into, node.op == Op::Coordinate ? "coordinate" : node.Type().name);
        if (node.op != Op::Gradient) {
            Sample(source, scaled, array, "places");
            return array;
        }
        const std::string slopes = Declare("Slope", "slopes", 1 + shape.dimensions);
        Sample(source, scaled, slopes, "slopes");
        const auto axis = static_cast<int>(node.Number("axis"));
        WriteLoop({{}, {frequency}}, array,
                  axis < shape.dimensions ? fmt::format("{}[r].along[{}] * number(k, 0)", slopes, axis) : "0.0f");
        return array;
    }

    /// The octaves are a loop in the kernel, so its text does not grow with them; the table does.
    std::string WriteFractal(const NodeData& node, const Space& space, const std::string& into) {
        modules.insert("Fractals");
        const bool swiss = node.op == Op::Swiss;
        std::string sum = Destination(into, node.Type().name);
        const std::string state = swiss ? Declare("Swiss", "state", 2 + 2 * shape.dimensions) : "";
        Line(swiss ? fmt::format("swiss_start({}, block);", state) : fmt::format("clear({}, block);", sum));
        Line(fmt::format("for (int octaves{0} = *k++; octaves{0} > 0; octaves{0}--) {{", ++names));

        std::vector<KernelPlan::Filler> eachOctave;
        std::vector<KernelPlan::Filler>* const outside = std::exchange(fillers, &eachOctave);
        const Space inner{plan.frameCount++, space.rotated, space.warp};
        indent++;
        const NodeData& input = node.Input(0);
        if (node.op == Op::Fbm && (input.op == Op::Perlin || input.op == Op::Value) && HasStrips(input, inner)) {
            Sample(input, Transform(inner, Affine::Scaling(input.Number("frequency"))), sum, "octave");
        } else {
            const std::string octave =
                swiss ? WriteSwissOctave(input, inner, state) + ", " + state : Write(input, inner);
            Line(fmt::format("k = {}_octave({}, k, block, {});", node.Type().name, sum, octave));
        }
        indent--;
        Line("}");
        fillers = outside;

        Fill([=, &node, amplitudes = Amplitudes(node)](NumberTable& table) {
            table.words.push_back(amplitudes.size());
            for (int i = 0; i < std::ssize(amplitudes); i++) {
                Frame& frame = table.frames[inner.frame];
                frame = table.Transformed(table.frames[space.frame],
                                          Affine::Scaling(std::pow(node.Number("lacunarity"), i)));
                frame.ancestry = frame.ancestry.Inside(i);
                for (const KernelPlan::Filler& filler : eachOctave)
                    filler(table);
                for (const char* parameter : {"lacunarity", "persistence", "warp"})
                    if (swiss)
                        table.AddNumber(node.Number(parameter));
                table.AddNumber(amplitudes[swiss ? 0 : i]);
            }
        });
        return sum;
    }

    std::string WriteSwissOctave(const NodeData& source, const Space& space, const std::string& state) {
        const std::string warp = Declare("Offset", "warp", plan.axes);
        std::string slopes = Declare("Slope", "slopes", 1 + shape.dimensions);
        Line(fmt::format("swiss_warp({}, block, {});", warp, state));
        Sample(source, Warped(Transform(space, Affine::Scaling(source.Number("frequency"))), warp), slopes, "slopes");
        return slopes;
    }

    KernelPlan& plan;
    const KernelShape& shape;
    bool repeats;
    std::vector<KernelPlan::Filler>* fillers = &plan.fillers;
    std::map<const NodeData*, int> uses;
    std::map<std::pair<const NodeData*, std::size_t>, std::string> written;
    std::size_t indent = 1;
    int names = 0;
};

} // namespace

KernelPlan WriteKernel(const Node& graph, const KernelShape& shape) {
    const GraphSummary summary = Summarize(graph);
    const bool wrapped = shape.surface != Surface::Plane;
    const bool points = shape.input != KernelShape::OnGrid;
    KernelPlan plan;
    // A rotation can turn a displacement along an axis that the noise does not have into one that it has.
    plan.axes =
        std::max(shape.dimensions, summary.readsZ || (summary.Uses(Op::Rotate) && summary.Uses(Op::Displace)) ? 3 : 2);

    Writer writer(plan, shape, graph.Data(), summary.Uses(Op::Repeat));
    if (wrapped) {
        writer.modules.insert("Surfaces");
        writer.body = "    k = wrap(k, block);\n";
    }
    writer.Write(graph.Data(), {0, false, wrapped || points ? "block->warp" : ""}, "result");

    plan.rows = RowsFor(shape, plan.axes, writer.vectorsPerRow, writer.gpuRows);
    plan.tileBlocks = !shape.roomy ? 1 : (shape.IsList() ? listSamples / plan.rows : tileWidth) / shape.lanes;
    const bool inlineAll = (shape.lanes == 1 || shape.IsList()) && writer.vectorsPerRow <= maxInlinedVectors;
    const bool canFail = points || summary.Uses(Op::Power) || !(summary.largest < 1e18);

    plan.text = "// Written by gpgpu for one recipe. evaluate(), near the end, is the recipe itself.\n\n";
    for (const auto& [name, value] : {std::pair{"GPGPU_LANES", shape.lanes},
                                      {"DIMS", shape.dimensions},
                                      {"AXES", plan.axes},
                                      {"ROWS", plan.rows},
                                      {"TILE_BLOCKS", plan.tileBlocks},
                                      {"POINTS", points},
                                      {"WHOLES", shape.input == KernelShape::DoublePoints},
                                      {"SURFACE", static_cast<int>(shape.surface)},
                                      {"REPEATS", summary.Uses(Op::Repeat)},
                                      {"CAN_FAIL", canFail},
                                      {"INLINE_ALL", inlineAll}})
        plan.text += fmt::format("#define {} {}\n", name, value);
    for (const std::string& module : writer.modules)
        plan.text += fmt::format("#include \"noise/{}.cl\"\n", module);
    for (const std::string& variant : writer.variants)
        plan.text += variant;
    plan.text += fmt::format(
        "LOOP void evaluate(floatN* result, Table k, const Block* block) {{\n{}{}}}\n#include \"noise/Fill{}.cl\"\n",
        writer.body.find("places") != std::string::npos ? "    Place places[ROWS];\n" : "", writer.body,
        shape.IsList() ? "List" : "Grid");
    return plan;
}

std::string KernelPlan::Linked() const {
    const std::string expanded = ExpandIncludes(text, "noise.cl", [](const Path&) { return std::nullopt; });
    std::string readable;
    for (const std::string_view line : Split(expanded, '\n'))
        if (!line.starts_with("#line") && !(line.empty() && (readable.empty() || readable.ends_with("\n\n"))))
            readable.append(line) += '\n';
    return readable;
}

} // namespace gpgpu::noise
