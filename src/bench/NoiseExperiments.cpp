#include "bench/Experiment.h"

#include "base/Random.h"
#include "base/Shipped.h"

#include <gpgpu/Generator.h>

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

using noise::Backend;
using noise::Generator;

Generator OnDevice(const noise::Node& graph, const Device& device) {
    return Generator(graph, {.device = std::to_string(device.index), .lanes = device.lanes});
}

/// The median times of several generators. They take turns, so that a machine whose speed drifts is fair to all. The
/// host evaluator is the oracle for the start of the grid.
std::vector<double> VerifiedTimes(std::vector<Generator>& generators, const noise::Node& graph, const noise::Grid& grid,
                                  int rounds) {
    noise::Grid start = grid;
    start.size.back() = 8;
    std::vector<float> expected(start.Count());
    Generator(graph, {.backend = Backend::Sequential}).Fill(start, expected);
    std::vector<float> values(grid.Count());
    for (Generator& generator : generators) {
        generator.Fill(start, std::span(values).first(start.Count()));
        VerifyClose(generator.Description(), values, expected, 1e-4);
    }
    std::vector<std::vector<double>> times(generators.size());
    for (std::size_t turn = 0; turn < rounds * generators.size(); turn++) {
        const Stopwatch stopwatch;
        generators[turn % generators.size()].Fill(grid, values);
        times[turn % generators.size()].push_back(stopwatch.Milliseconds());
    }
    std::vector<double> medians(times.size());
    std::transform(times.begin(), times.end(), medians.begin(), Median);
    return medians;
}

std::set<int> ThreadCounts(bool full) {
    const auto cores = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
    std::set<int> counts = {1, (cores + 1) / 2, cores, 2 * cores};
    for (int count = 2; full && count < 2 * cores; count += count < 8 ? 1 : count / 4)
        counts.insert(count);
    return counts;
}

} // namespace

std::vector<Chart> Schedulers(const BenchSettings& settings) {
    const std::vector<std::pair<Backend, std::string>> schedulers = {
        {Backend::OpenMP, "OpenMP"}, {Backend::Tbb, "oneTBB parallel_for"}, {Backend::TbbGraph, "oneTBB flow graph"}};
    const auto cores = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
    const std::int64_t shrink = settings.full ? 1 : 8;
    std::vector<Chart> charts = {{"Schedulers and devices: time",
                                  "The same noise from each. The host's schedulers have one thread for each core.",
                                  Chart::Bars, "function and size", "ms"},
                                 {"Schedulers and devices: speed-up",
                                  "Over the sequential host evaluator. Threads can give at most the number of cores; "
                                  "the kernel also gains from SIMD, single precision and reuse.",
                                  Chart::Bars, "function and size", "times as fast"}};
    for (const std::string name : {"perlin", "ridged", "complex"}) {
        const noise::Node graph = noise::Recipe(std::string(*FindShipped("recipes/bench_" + name + ".noise"))).Result();
        for (const auto& [width, height] : {std::pair{640, 480}, {1024, 768}, {1920, 1080}}) {
            const noise::Grid grid{{width / shrink, height / shrink}};
            const std::string row = fmt::format("{} {}x{}", name, grid.size[0], grid.size[1]);
            std::vector<Generator> generators;
            std::vector<std::pair<std::string, int>> labels; // who, and on how many threads if that is up to us
            const auto enter = [&](Generator generator, const std::string& who, int threads) {
                generators.push_back(std::move(generator));
                labels.emplace_back(who, threads);
            };
            enter(Generator(graph, {.backend = Backend::Sequential}), "sequential", 0);
            for (const int threads : settings.full || width == 1024 ? ThreadCounts(settings.full) : std::set{cores})
                for (const auto& [backend, who] : schedulers)
                    if (noise::IsAvailable(backend))
                        enter(Generator(graph, {.backend = backend, .threads = threads}), who, threads);
            for (const Device& device : UsableDevices())
                enter(OnDevice(graph, device.index == settings.device.index ? settings.device : device),
                      fmt::format("OpenCL device {}", device.index), 0);

            const std::vector<double> times = VerifiedTimes(generators, graph, grid, settings.full ? 3 : 5);
            Chart byThreads{"Threads: " + row, "The gain ends where the cores do.", Chart::Lines, "threads",
                            "times as fast as sequential"};
            for (std::size_t i = 0; i < times.size(); i++) {
                const auto& [who, threads] = labels[i];
                if (threads != 0)
                    byThreads.Set(std::to_string(threads), who, times[0] / times[i]);
                if (threads == 0 || threads == cores) {
                    charts[0].Set(row, who, times[i]);
                    charts[1].Set(row, who, times[0] / times[i]);
                }
            }
            if (byThreads.rows.size() > 1)
                charts.push_back(byThreads);
        }
    }
    return charts;
}

std::vector<Chart> CostAgainstDimension(const BenchSettings& settings) {
    Chart chart{
        "Cost against dimension",
        "Perlin noise at scattered points. A cell has 2^n corners, so each dimension at least doubles the cost.",
        Chart::LogLines, "dimensions", "ns a sample"};
    Generator device = OnDevice(noise::Perlin(), settings.device);
    Generator host(noise::Perlin(), {.backend = Backend::Sequential});
    Random random(1);
    for (int dimensions = 1; dimensions <= (settings.full ? 10 : 6); dimensions++) {
        std::vector<float> values(std::size_t{1} << (21 - dimensions));
        std::vector<float> expected(values.size() / 64);
        std::vector<float> points(values.size() * dimensions);
        std::generate(points.begin(), points.end(), [&] { return static_cast<float>(random.Uniform(-10, 10)); });
        const auto onHost = [&] {
            host.Fill(std::span<const float>(points).first(expected.size() * dimensions), dimensions, expected);
        };
        const auto onDevice = [&] { device.Fill(points, dimensions, values); };
        onHost();
        onDevice();
        VerifyClose(fmt::format("Perlin noise in {}D", dimensions), values, expected, 1e-4);
        chart.Set(std::to_string(dimensions), "sequential",
                  MedianTime(settings, onHost) * 1e6 / static_cast<double>(expected.size()));
        chart.Set(std::to_string(dimensions), "OpenCL",
                  MedianTime(settings, onDevice) * 1e6 / static_cast<double>(values.size()));
    }
    return {chart};
}

std::vector<Chart> StoreLimit(const BenchSettings& settings) {
    Chart chart{"The store limit",
                "No noise can be faster than writing a constant to the same 2048x2048 floats, readable by the host. "
                "Near that, only fewer bytes would help.",
                Chart::Bars, "recipe", "million samples a second"};
    constexpr std::int64_t side = 2048;
    for (const std::string text : {"constant(1)", "value()", "perlin()", "fbm(perlin())"}) {
        const noise::Node graph = noise::Recipe(text).Result();
        const bool limit = chart.rows.empty();
        // As one long row, the constant goes straight to memory with no tile on the way.
        const noise::Grid grid{limit ? std::vector{side * side} : std::vector{side, side}};
        std::vector<Generator> generator;
        generator.push_back(OnDevice(graph, settings.device));
        chart.Set(limit ? "the limit" : text, "speed",
                  static_cast<double>(grid.Count()) / 1000 /
                      VerifiedTimes(generator, graph, grid, settings.full ? 201 : 31)[0]);
    }
    return {chart};
}

} // namespace gpgpu
