// The kernels against the host evaluator, in both shapes, on whichever device GPGPU_DEVICE names.
#include "Golden.h"
#include "Graphs.h"
#include "Testing.h"
#include "noise/Grids.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace gpgpu::noise {
namespace {

constexpr double agreement = 1e-4;

/// Builds are what takes the time, so several graphs share one kernel: a sum whose weights, being numbers, pick one of
/// them.
Node OnlyOne(const std::vector<Node>& graphs, std::size_t chosen) {
    Node sum = 0.0;
    for (std::size_t i = 0; i < graphs.size(); i++)
        sum = sum + (i == chosen ? 1.0 : 0.0) * graphs[i];
    return sum;
}

std::vector<double> PointsOf(const Grid& grid) {
    std::vector<double> points;
    for (std::size_t i = 0; i < grid.Count(); i++)
        for (std::size_t a = 0; a < grid.size.size(); a++)
            points.push_back(SamplePoint(Completed(grid), i)[a]);
    return points;
}

class OnDevice : public testing::TestWithParam<int> {
protected:
    void ExpectAgreement(const std::vector<Node>& graphs, const Grid& grid, std::size_t outliers = 0) {
        for (std::size_t i = 0; i < graphs.size(); i++) {
            generator.SetGraph(OnlyOne(graphs, i));
            std::vector<float> values(grid.Count());
            const Range range = generator.Fill(grid, values);
            EXPECT_LT(Disagreement(values, OnHost(graphs[i], grid, 7), outliers), agreement)
                << "graph " << i << " in " << DimensionsOf(grid) << "D";
            EXPECT_EQ(range.min, *std::min_element(values.begin(), values.end()));
            EXPECT_EQ(range.max, *std::max_element(values.begin(), values.end()));
        }
    }

    /// The scalar shape is inlined whole, and then small kernels build faster than a large one.
    static std::size_t Batch() { return GetParam() == 1 ? 5 : 15; }

    Generator generator{0.0, {.seed = 7, .lanes = GetParam()}};
};

TEST_P(OnDevice, EveryNode) {
    const std::vector<std::string> recipes = EveryNode();
    for (std::size_t first = 0; first < recipes.size(); first += Batch()) {
        std::vector<Node> graphs;
        for (std::size_t i = first; i < std::min(first + Batch(), recipes.size()); i++)
            graphs.push_back(Parse(recipes[i]));
        SCOPED_TRACE("from recipe " + std::to_string(first));
        ExpectAgreement(graphs, {{37, 35}, {-20, -9}, 0.0937});
    }
}

TEST_P(OnDevice, GoldenValues) {
    std::map<std::size_t, std::vector<Golden>> byDimensions;
    for (const Golden& golden : GoldenValues())
        byDimensions[golden.grid.size.size()].push_back(golden);
    EXPECT_GE(byDimensions.size(), 4U);
    for (const auto& [dimensions, all] : byDimensions) {
        for (std::size_t i = 0; i < all.size(); i++) {
            const std::size_t first = i - i % Batch();
            std::vector<Node> graphs;
            for (std::size_t other = first; other < std::min(first + Batch(), all.size()); other++)
                graphs.push_back(Parse(all[other].recipe));
            generator.SetGraph(OnlyOne(graphs, i - first));
            generator.SetSeed(all[i].seed);
            const std::vector<float> values = Values(generator, all[i].grid);
            for (std::size_t x = 0; x < 3; x++)
                EXPECT_NEAR(values[x], all[i].values[x], agreement) << all[i].recipe << " in " << dimensions << "D";
        }
    }
}

TEST_P(OnDevice, SourcesInEveryDimensionAndAtAnyStep) {
    const std::vector<std::vector<Node>> groups = {{Perlin(), Value(), White()},
                                                   {Simplex(), Voronoi({.output = VoronoiOutput::Second})},
                                                   {Swiss(Simplex(), {.octaves = 2})}};
    for (const Grid& grid : {Grid{{999}, {-500}}, Grid{{19, 35, 3}, {-9, -9, -2}}, Grid{{18, 9, 2, 3}, {-9, 3, -1, 5}}})
        for (const std::vector<Node>& graphs : groups)
            for (const double step : {0.0137, 0.73, 2.61})
                ExpectAgreement(graphs, {grid.size, grid.origin, step});
    ExpectAgreement({Perlin(), Gradient(Perlin(), 5)}, {{5, 4, 2, 1, 2, 2}, {1, 2, 3, 4, 5, -6}, 0.31});
    ExpectAgreement({Perlin(), White()}, {{3, 3, 1, 2, 1, 1, 1, 1, 1, 2}, {1, 2, 3, 4, 5, 6, 7, 8, 9, -10}, 0.31});
}

TEST_P(OnDevice, VoronoiMetricsInEveryDimension) {
    const std::vector<Node> graphs = {Parse("voronoi(output=second, metric=manhattan)"),
                                      Parse("voronoi(output=nearest, jitter=0.7, metric=chebyshev)")};
    for (const Grid& grid :
         {Grid{{99}, {-50}, 0.73}, Grid{{19, 35, 3}, {-9, -9, -2}, 0.73}, Grid{{18, 9, 2, 3}, {-9, 3, -1, 5}, 0.73}})
        ExpectAgreement(graphs, grid);
    ExpectAgreement({Voronoi({.jitter = 0})}, {{40, 40}, {-20, -20}, 0.1}); // with samples on the borders
}

TEST_P(OnDevice, RepeatingNoise) {
    ExpectAgreement(
        {Repeat(Parse("fbm(perlin(), 2) + simplex(frequency=0.3) + voronoi(output=edge) + white() + y"), 3.3, 0, 1.7)},
        {{19, 7, 5}, {-9, -3, 11}, 0.437});
}

TEST_P(OnDevice, ChunksHaveTheBitsOfSingleGrids) {
    // More strips than a tile keeps rows for.
    const Node graph = Fbm(Perlin({.frequency = 1.3}), {.octaves = 20}) + Fbm(Value(), {.octaves = 15});
    generator.SetGraph(graph);
    const Grid chunk{{35, 37}, {-3, 4}};
    const std::vector<std::int64_t> origins = {0,         0, -1000000000,     77, 1000000000, -999, 5,
                                               1LL << 60, 6, (1LL << 60) - 9, 0,  0};
    std::vector<float> values(chunk.Count() * origins.size() / 2);
    const Range range = generator.FillChunks(chunk, origins, values);
    std::vector<float> expected;
    for (std::size_t i = 0; i < origins.size(); i += 2)
        for (const float value : Values(generator, {chunk.size, {origins[i] - 3, origins[i + 1] + 4}}))
            expected.push_back(value);
    EXPECT_EQ(values, expected);
    EXPECT_EQ(range.max, *std::max_element(values.begin(), values.end()));
    EXPECT_LT(Disagreement(values, OnHost(graph, chunk, 7)), agreement);
}

TEST_P(OnDevice, RandomGraphs) {
    Random random(1);
    for (int i = 0; i < 6; i++)
        ExpectAgreement({RandomGraph(random, 3)},
                        i % 2 == 0 ? Grid{{40, 33}, {-20, -9}, 0.043} : Grid{{20, 17, 4}, {5, -9, 2}, 0.043}, 3);
}

TEST_P(OnDevice, Surfaces) {
    for (const Surface surface : {Surface::Cylinder, Surface::Sphere, Surface::Torus, Surface::Tileable})
        ExpectAgreement({Perlin({.frequency = 2})}, {{30, 20}, {-7, 11}, 0.1, {0.1, 0.2, 0.3}, surface, {64, 40}});
}

TEST_P(OnDevice, FarFromTheOriginTilesAndPointsAgreeWithTheGrid) {
    const Node graph =
        Fbm(Perlin()) + Rotate(Simplex({.frequency = 1.3}), 0, 0, 30) + Voronoi({.output = VoronoiOutput::Nearest});
    generator.SetGraph(graph);
    for (const std::int64_t far : {0, 1000000000}) {
        const Grid grid{{300, 70}, {far - 5, -far - 5}};
        const std::vector<float> whole = Values(generator, grid);
        EXPECT_LT(Disagreement(whole, OnHost(graph, grid, 7)), agreement);

        const std::vector<float> tile = Values(generator, {{21, 40}, {far + 262, -far + 8}});
        for (std::size_t i = 0; i < tile.size(); i++)
            ASSERT_EQ(tile[i], whole[(13 + i / 21) * 300 + 267 + i % 21]);

        std::vector<float> scattered(whole.size() - 3); // not a whole number of vectors
        const std::vector<double> points = PointsOf(grid);
        generator.Fill(std::span(points).first(2 * scattered.size()), 2, scattered);
        EXPECT_LT(Disagreement(whole, scattered), agreement);
        if (far == 0) {
            generator.Fill(std::vector<float>(points.begin(), points.end() - 6), 2, scattered);
            EXPECT_LT(Disagreement(whole, scattered), agreement);
        }
    }
    for (const Grid& thin : {Grid{{1, 1}}, Grid{{1, 5000}}, Grid{{5000, 1}}})
        EXPECT_LT(Disagreement(Values(generator, thin), OnHost(graph, thin, 7)), agreement);
}

TEST_P(OnDevice, ReportsNaN) {
    generator.SetGraph(Power(X(), 0.5));
    std::vector<float> values(6);
    EXPECT_TRUE(generator.Fill({{3, 2}, {1, 0}}, values).finite);
    EXPECT_FALSE(generator.Fill({{3, 2}, {-1, 0}}, values).finite);
}

INSTANTIATE_TEST_SUITE_P(Lanes, OnDevice, testing::Values(1, 4, 8, 16), testing::PrintToStringParamName());

} // namespace
} // namespace gpgpu::noise
