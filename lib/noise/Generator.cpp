#include "noise/Evaluator.h"
#include "noise/KernelWriter.h"
#include "noise/Schedulers.h"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace gpgpu::noise {
namespace {

constexpr double maxPointCoordinate = 1e9;

} // namespace

struct Generator::State {
    std::unique_ptr<Evaluator> evaluator;
    std::uint64_t seed = 0;
    Node graph = 0.0;
    GraphSummary summary;

    void CheckDimensions(int dimensions) const {
        if (dimensions < 1 || dimensions > maxAxes)
            throw InputError(fmt::format("noise has 1 to {} dimensions, not {}", maxAxes, dimensions));
        for (const NodeType& type : NodeTypes())
            if (summary.Uses(type.op) && dimensions > type.maxDimensions)
                throw InputError(fmt::format("{} has 1 to {} dimensions, and this needs {}; perlin has up to {}",
                                             type.name, type.maxDimensions, dimensions, maxAxes));
    }

    template <typename Number>
    Range FillPoints(std::span<const Number> points, int dimensions, std::span<float> values) {
        CheckDimensions(dimensions);
        if (points.size() != values.size() * dimensions)
            throw InputError(fmt::format("{} values in {} dimensions need {} coordinates, and there are {}",
                                         values.size(), dimensions, values.size() * dimensions, points.size()));
        return values.empty() ? Range{} : evaluator->Fill(points, dimensions, seed, values);
    }
};

bool IsAvailable(Backend backend) {
    return backend == Backend::OpenCL ? HasDevice() : HasScheduler(backend);
}

Generator::Generator(const Node& graph, const GeneratorOptions& options) : state(std::make_unique<State>()) {
    state->evaluator = options.backend == Backend::OpenCL ? MakeDeviceEvaluator(options) : MakeHostEvaluator(options);
    SetSeed(options.seed);
    SetGraph(graph);
}

Generator::~Generator() = default;
Generator::Generator(Generator&& other) noexcept = default;
Generator& Generator::operator=(Generator&& other) noexcept = default;

Range Generator::Fill(const Grid& grid, std::span<float> values) {
    if (grid.Count() != values.size())
        throw InputError(fmt::format("the grid has {} samples, and there is room for {}", grid.Count(), values.size()));
    state->CheckDimensions(DimensionsOf(grid));
    return state->evaluator->Fill(Completed(grid), state->seed, values);
}

Range Generator::Fill(std::span<const double> points, int dimensions, std::span<float> values) {
    state->CheckDimensions(dimensions);
    for (std::size_t i = 0; i < points.size(); i++)
        if (!(std::abs(points[i]) <= maxPointCoordinate))
            throw InputError(fmt::format("point {} has the coordinate {}; the limit is {:g} either way", i / dimensions,
                                         points[i], maxPointCoordinate));
    return state->FillPoints(points, dimensions, values);
}

Range Generator::Fill(std::span<const float> points, int dimensions, std::span<float> values) {
    return state->FillPoints(points, dimensions, values);
}

void Generator::SetSeed(std::uint64_t seed) {
    state->seed = seed;
}

void Generator::SetGraph(const Node& graph) {
    state->summary = Summarize(graph);
    state->graph = graph;
    state->evaluator->SetGraph(graph);
}

std::string Generator::KernelSource(const Grid& grid) const {
    state->CheckDimensions(DimensionsOf(grid));
    return WriteKernel(state->graph, state->evaluator->Hardware().For(grid)).Linked();
}

std::string Generator::KernelSource(int dimensions) const {
    state->CheckDimensions(dimensions);
    return WriteKernel(state->graph, state->evaluator->Hardware().For(KernelShape::DoublePoints, dimensions)).Linked();
}

std::string Generator::Description() const {
    return state->evaluator->Description();
}

} // namespace gpgpu::noise
