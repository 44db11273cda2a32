#include "noise/HostProgram.h"

#include "noise/HostFormulas.h"
#include "noise/HostSources.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <optional>
#include <utility>

namespace gpgpu::noise {
namespace {

constexpr std::size_t workspaceBytes = 8 << 20;

Point Scaled(Point p, double factor) {
    for (double& coordinate : p)
        coordinate *= factor;
    return p;
}

struct SwissSum {
    std::vector<HostSource> octaves;
    double frequency, lacunarity, persistence, warp, scale;

    double At(const Point& p) const {
        Point q = Scaled(p, frequency);
        Point uphill{};
        double height = 0;
        double amplitude = 1;
        for (const HostSource& octave : octaves) {
            Point gradient{};
            const double n = octave.At(q, &gradient);
            height += amplitude * (1 - std::abs(n));
            for (std::size_t a = 0; a < maxAxes; a++) {
                uphill[a] -= amplitude * n * gradient[a];
                q[a] = q[a] * lacunarity + warp * uphill[a];
            }
            amplitude *= persistence * std::min(height, 1.0);
        }
        return height * scale;
    }
};

class HostCompiler {
public:
    /// A slot in the workspace, and the task that fills it.
    struct Slot {
        std::size_t index = 0;
        std::optional<std::size_t> task;
    };

    HostCompiler(HostProgram& program, int dimensions, std::uint64_t seed)
        : program(program), dimensions(dimensions), seed(seed) {}

    Slot Compile(const NodeData& node, Slot space, const Ancestry& ancestry) {
        const std::pair key(&node, space.index);
        if (const auto found = compiled.find(key); found != compiled.end())
            return found->second;
        const Family family = node.Type().family;
        const Slot value = node.IsFormula()            ? CompileFormula(node, space, ancestry)
                           : node.op == Op::Swiss      ? CompileSwiss(node, space, ancestry)
                           : family == Family::Fractal ? CompileFractal(node, space, ancestry)
                           : family == Family::Domain
                               ? Compile(node.Input(0), CompileDomain(node, space, ancestry), ancestry.Below(node))
                               : CompileSource(node, space, ancestry);
        return compiled[key] = value;
    }

private:
    /// Adds a task that fills a new slot among `slots` with sample(workspace, i).
    template <typename Slots, typename Sample>
    Slot Add(Slots Workspace::*slots, std::size_t& slotCount, const std::vector<Slot>& inputs, Sample sample) {
        const Slot slot{slotCount++, program.tasks.size()};
        HostProgram::Task& task = program.tasks.emplace_back();
        task.run = [=](Workspace& w) {
            for (std::size_t i = 0; i < w.count; i++)
                (w.*slots)[slot.index][i] = sample(w, i);
        };
        for (const Slot& input : inputs)
            if (input.task && std::find(task.needs.begin(), task.needs.end(), *input.task) == task.needs.end())
                task.needs.push_back(*input.task);
        return slot;
    }

    Slot AddValue(const std::vector<Slot>& inputs, auto sample) {
        return Add(&Workspace::values, program.valueCount, inputs, sample);
    }
    Slot AddSpace(const std::vector<Slot>& inputs, auto sample) {
        return Add(&Workspace::spaces, program.spaceCount, inputs, sample);
    }

    std::vector<Slot> CompileInputs(const NodeData& node, std::size_t first, Slot space, const Ancestry& ancestry) {
        std::vector<Slot> inputs;
        for (std::size_t i = first; i < node.inputs.size(); i++)
            inputs.push_back(Compile(node.Input(i), space, ancestry));
        return inputs;
    }

    Slot CompileFormula(const NodeData& node, Slot space, const Ancestry& ancestry) {
        const std::vector<Slot> inputs = CompileInputs(node, 0, space, ancestry);
        return AddValue(inputs, [&node, inputs](const Workspace& w, std::size_t i) {
            const auto input = [&](std::size_t n) { return n < inputs.size() ? w.values[inputs[n].index][i] : 0; };
            return Formula(node, input(0), input(1), input(2));
        });
    }

    Slot CompileSource(const NodeData& node, Slot space, const Ancestry& ancestry) {
        const NodeData& base = node.op == Op::Gradient ? node.Input(0) : node;
        const double frequency = base.Number("frequency", 1);
        const HostSource source(base, dimensions, seed, ancestry.Below(Affine::Scaling(frequency)));
        if (node.op != Op::Gradient)
            return AddValue({space}, [=](const Workspace& w, std::size_t i) {
                return source.At(Scaled(w.spaces[space.index][i], frequency));
            });
        return AddValue({space},
                        [=, axis = static_cast<std::size_t>(node.Number("axis"))](const Workspace& w, std::size_t i) {
                            Point gradient{};
                            source.At(Scaled(w.spaces[space.index][i], frequency), &gradient);
                            return gradient[axis] * frequency;
                        });
    }

    Slot CompileDomain(const NodeData& node, Slot space, const Ancestry& ancestry) {
        if (node.op != Op::Displace)
            return AddSpace({space}, [space, affine = AffineOf(node),
                                      axes = std::max(dimensions, 3)](const Workspace& w, std::size_t i) {
                return affine.Apply(w.spaces[space.index][i], axes);
            });
        std::vector<Slot> inputs = CompileInputs(node, 1, space, ancestry);
        inputs.push_back(space);
        return AddSpace(inputs, [=](const Workspace& w, std::size_t i) {
            Point p = w.spaces[space.index][i];
            for (std::size_t a = 0; a < 3; a++)
                p[a] += w.values[inputs[a].index][i];
            return p;
        });
    }

    Slot CompileFractal(const NodeData& node, Slot space, const Ancestry& ancestry) {
        const std::vector<double> amplitudes = Amplitudes(node);
        std::vector<Slot> octaves;
        for (int octave = 0; octave < std::ssize(amplitudes); octave++) {
            const double frequency = std::pow(node.Number("lacunarity"), octave);
            const Slot finer = AddSpace({space}, [=](const Workspace& w, std::size_t i) {
                return Scaled(w.spaces[space.index][i], frequency);
            });
            octaves.push_back(Compile(node.Input(0), finer, ancestry.Inside(octave).Below(Affine::Scaling(frequency))));
        }
        return AddValue(octaves, [=, op = node.op](const Workspace& w, std::size_t i) {
            double sum = 0;
            for (std::size_t octave = 0; octave < octaves.size(); octave++) {
                const double n = w.values[octaves[octave].index][i];
                sum += amplitudes[octave] * (op == Op::Fbm ? n : op == Op::Billow ? std::abs(n) : 1 - std::abs(n));
            }
            return sum;
        });
    }

    Slot CompileSwiss(const NodeData& node, Slot space, const Ancestry& ancestry) {
        SwissSum sum{{},
                     node.Input(0).Number("frequency"),
                     node.Number("lacunarity"),
                     node.Number("persistence"),
                     node.Number("warp"),
                     Amplitudes(node)[0]};
        for (int octave = 0; octave < node.Number("octaves"); octave++)
            sum.octaves.emplace_back(node.Input(0), dimensions, seed,
                                     ancestry.Inside(octave)
                                         .Below(Affine::Scaling(std::pow(sum.lacunarity, octave)))
                                         .Below(Affine::Scaling(sum.frequency)));
        return AddValue({space}, [=](const Workspace& w, std::size_t i) { return sum.At(w.spaces[space.index][i]); });
    }

    HostProgram& program;
    int dimensions;
    std::uint64_t seed;
    std::map<std::pair<const NodeData*, std::size_t>, Slot> compiled;
};

} // namespace

HostProgram::HostProgram(const Node& graph, int dimensions, std::uint64_t seed) {
    result = HostCompiler(*this, dimensions, seed).Compile(graph.Data(), {}, {}).index;
    blockSize =
        std::clamp<std::size_t>(workspaceBytes / (spaceCount * sizeof(Point) + valueCount * sizeof(double)), 4, 256);
}

Workspace HostProgram::MakeWorkspace() const {
    return {0, std::vector(spaceCount, std::vector<Point>(blockSize)),
            std::vector(valueCount, std::vector<double>(blockSize))};
}

void HostProgram::Run(Workspace& workspace) const {
    for (const Task& task : tasks)
        task.run(workspace);
}

} // namespace gpgpu::noise
