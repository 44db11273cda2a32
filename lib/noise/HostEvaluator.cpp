#include "noise/Evaluator.h"

#include "noise/Grids.h"
#include "noise/Schedulers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <thread>
#include <vector>

namespace gpgpu::noise {
namespace {

constexpr int maxThreads = 1024;

class HostEvaluator final : public Evaluator {
public:
    explicit HostEvaluator(const GeneratorOptions& options) : backend(options.backend), threads(options.threads) {
        if (!HasScheduler(backend))
            throw InputError(fmt::format("this build has no {0}; install it and build again, or use another backend",
                                         backend == Backend::OpenMP ? "OpenMP" : "oneTBB"));
        if (threads < 0 || threads > maxThreads)
            throw InputError(fmt::format("there can be 1 to {} threads, not {}", maxThreads, threads));
        if (threads == 0)
            threads = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
    }

    void SetGraph(const Node& newGraph) override { graph = newGraph; }

    Range Fill(const Grid& grid, std::uint64_t seed, std::span<float> values) override {
        return Run(DimensionsOf(grid), seed, values, [&](std::size_t i) { return SamplePoint(grid, i); });
    }

    Range Fill(std::span<const double> points, int dimensions, std::uint64_t seed, std::span<float> values) override {
        return RunPoints(points, dimensions, seed, values);
    }

    Range Fill(std::span<const float> points, int dimensions, std::uint64_t seed, std::span<float> values) override {
        return RunPoints(points, dimensions, seed, values);
    }

    std::string Description() const override {
        if (backend == Backend::Sequential)
            return "the host, sequentially";
        const char* scheduler = backend == Backend::OpenMP ? "OpenMP"
                                : backend == Backend::Tbb  ? "oneTBB parallel_for"
                                                           : "a oneTBB flow graph";
        return fmt::format("the host, with {} on {} threads", scheduler, threads);
    }

    KernelShape Hardware() const override { return {}; }

private:
    template <typename Number>
    Range RunPoints(std::span<const Number> points, int dimensions, std::uint64_t seed, std::span<float> values) const {
        return Run(dimensions, seed, values, [&](std::size_t i) {
            Point p{};
            std::copy_n(&points[i * dimensions], dimensions, p.begin());
            return p;
        });
    }

    Range Run(int dimensions, std::uint64_t seed, std::span<float> values, const auto& pointOf) const {
        const HostProgram program(graph, dimensions, seed);
        const std::size_t size = program.blockSize;
        std::vector<Range> ranges((values.size() + size - 1) / size, EmptyRange());
        const auto load = [&](Workspace& workspace, std::size_t block) {
            workspace.count = std::min(size, values.size() - block * size);
            for (std::size_t i = 0; i < workspace.count; i++)
                workspace.spaces[0][i] = pointOf(block * size + i);
        };
        const auto store = [&](Workspace& workspace, std::size_t block) {
            Range range = EmptyRange();
            for (std::size_t i = 0; i < workspace.count; i++) {
                const float value = values[block * size + i] = static_cast<float>(workspace.values[program.result][i]);
                Merge(range, {value, value, std::isfinite(value)});
            }
            ranges[block] = range;
        };
        Schedule({program, ranges.size(), load, store}, backend, threads);
        Range range = EmptyRange();
        for (const Range& part : ranges)
            Merge(range, part);
        return range;
    }

    Node graph = 0.0;
    Backend backend;
    int threads;
};

} // namespace

std::unique_ptr<Evaluator> MakeHostEvaluator(const GeneratorOptions& options) {
    return std::make_unique<HostEvaluator>(options);
}

} // namespace gpgpu::noise
