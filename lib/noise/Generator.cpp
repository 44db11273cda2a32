#include "noise/Evaluator.h"
#include "noise/KernelWriter.h"
#include "noise/Schedulers.h"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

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
                throw InputError(fmt::format(
                    "{} has 1 to {} dimensions, and this needs {}{}", type.name, type.maxDimensions, dimensions,
                    type.family == Family::Source ? fmt::format("; perlin has up to {}", maxAxes) : ""));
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

Range Generator::FillChunks(const Grid& chunk, std::span<const std::int64_t> origins, std::span<float> values) {
    const Grid completed = Completed(chunk);
    const std::size_t axes = chunk.size.size();
    const std::size_t each = chunk.Count();
    state->CheckDimensions(DimensionsOf(chunk));
    if (origins.size() % axes != 0)
        throw InputError(
            fmt::format("each chunk's origin has {} numbers, and there are {} in all", axes, origins.size()));
    if (values.size() % each != 0 || values.size() / each != origins.size() / axes)
        throw InputError(fmt::format("there are {} chunks of {} samples, and room for {} samples",
                                     origins.size() / axes, each, values.size()));
    std::vector<std::int64_t> corners(origins.begin(), origins.end());
    for (std::size_t i = 0; i < corners.size(); i++) {
        using Limits = std::numeric_limits<std::int64_t>;
        const std::int64_t own = completed.origin[i % axes];
        const std::int64_t end = own + completed.size[i % axes];
        if ((end > 0 && corners[i] > Limits::max() - end) || (own < 0 && corners[i] < Limits::min() - own))
            throw InputError(fmt::format("chunk {} reaches beyond 64 bits; move its origin nearer to 0", i / axes));
        corners[i] += own;
    }
    return values.empty() ? Range{} : state->evaluator->FillChunks(completed, corners, state->seed, values);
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
