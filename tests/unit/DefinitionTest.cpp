// What the noise is, checked on the host evaluator. DeviceTest.cpp holds the kernels to that.
#include "Golden.h"
#include "Graphs.h"
#include "Testing.h"
#include "noise/Grids.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

namespace gpgpu::noise {
namespace {

double Correlation(const std::vector<float>& a, const std::vector<float>& b) {
    const auto dot = [](const auto& u, const auto& v) {
        return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
    };
    return dot(a, b) / std::sqrt(dot(a, a) * dot(b, b));
}

std::vector<double> Nudged(std::vector<double> points, int dimensions, int axis, double by) {
    for (std::size_t i = axis; i < points.size(); i += dimensions)
        points[i] += by;
    return points;
}

TEST(Definition, TheTestsCoverEveryNode) {
    for (const NodeType& type : NodeTypes()) {
        const std::vector<std::string> recipes = EveryNode();
        const auto mentions = [&](const std::string& text) {
            return text.find(type.name + (type.IsCallable() ? "(" : "")) != std::string::npos;
        };
        EXPECT_EQ(std::any_of(recipes.begin(), recipes.end(), mentions), type.op != Op::Repeat) << type.name;
        EXPECT_EQ(&TypeOf(type.op), &type);
    }
}

TEST(Definition, Perlin2002HasThePublishedValue) {
    EXPECT_EQ(OnHost(Perlin2002(), {3.14, 42, 7}, 3)[0], static_cast<float>(0.13691995878400012));
}

TEST(Definition, GoldenValues) {
    for (const Golden& golden : GoldenValues()) {
        const std::vector<float> values = OnHost(Parse(golden.recipe), golden.grid, golden.seed);
        for (std::size_t i = 0; i < 3; i++)
            EXPECT_NEAR(values[i], golden.values[i], 1e-6) << golden.recipe;
    }
    EXPECT_GT(GoldenValues().size(), 40U);
}

TEST(Definition, SourcesUseMostOfTheirRangeInEveryDimension) {
    for (const Node& source : {Perlin(), Simplex(), Value(), Voronoi(), White()})
        for (int dimensions = 1; dimensions <= source.Data().Type().maxDimensions; dimensions++) {
            const auto values =
                OnHost(source, RandomPoints(dimensions > 6 ? 1500 : 20000, dimensions, 5000), dimensions);
            const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
            SCOPED_TRACE(source.Data().Type().name + std::to_string(dimensions));
            EXPECT_TRUE(*lowest >= -1 && *lowest < -0.8) << *lowest;
            EXPECT_TRUE(*highest <= 1 && *highest > 0.8) << *highest;
            EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size()), 0,
                        0.03);
        }
}

RC_GTEST_PROP(Definition, ValuesStayWithinTheBounds, (std::uint64_t seed)) {
    Random random(seed);
    for (const Node& graph : {RandomGraph(random, 3), Parse(EveryNode()[seed % EveryNode().size()])})
        for (const float value : OnHost(graph, RandomPoints(60, 3, 9), 3))
            RC_ASSERT(value >= static_cast<float>(graph.Lower()) && value <= static_cast<float>(graph.Upper()));
}

TEST(Definition, GradientsMatchFiniteDifferences) {
    for (const Node& source : {Perlin({.frequency = 1.5}), Perlin({.fade = Fade::Cosine}), Simplex({.frequency = 0.7}),
                               Value({.fade = Fade::Cubic})})
        for (int dimensions = 1; dimensions <= std::min(source.Data().Type().maxDimensions, 6); dimensions++)
            for (int axis = 0; axis < dimensions; axis++) {
                const std::vector<double> points = RandomPoints(100, dimensions, 20);
                const auto ahead = OnHost(source, Nudged(points, dimensions, axis, 1e-4), dimensions);
                const auto behind = OnHost(source, Nudged(points, dimensions, axis, -1e-4), dimensions);
                const auto slopes = OnHost(Gradient(source, axis), points, dimensions);
                for (std::size_t i = 0; i < slopes.size(); i++)
                    ASSERT_NEAR(slopes[i], (ahead[i] - behind[i]) / 2e-4, 2e-3)
                        << source.Data().Type().name << dimensions;
            }
}

/// Along lines through negative coordinates, cell borders, and the diagonal on which a simplex's axes tie.
TEST(Definition, SourcesAreContinuousAlongEveryAxis) {
    for (const Node& source : {Perlin(), Simplex(), Value(), Perlin2002(), Voronoi({.output = VoronoiOutput::Nearest}),
                               Voronoi({.output = VoronoiOutput::Second})})
        for (int dimensions = 1;
             dimensions <= (source.Data().op == Op::Perlin2002 ? 3 : source.Data().Type().maxDimensions); dimensions++)
            for (int axis = -1; axis < dimensions; axis++) {
                const int count = dimensions > 5 ? 60 : 2000;
                std::vector<double> points;
                for (int i = 0; i < count * dimensions; i++) {
                    const int step = i / dimensions - count / 2;
                    points.push_back(axis < 0 || i % dimensions == axis ? step * 0.002 : 0.37 - i % dimensions);
                }
                const auto values = OnHost(source, points, dimensions);
                double largest = 0;
                for (std::size_t i = 1; i < values.size(); i++)
                    largest = std::max<double>(largest, std::abs(values[i] - values[i - 1]));
                EXPECT_TRUE(largest > 0 && largest < 0.03)
                    << source.Data().Type().name << dimensions << " axis " << axis << ": " << largest;
            }
}

TEST(Definition, VoronoiWithoutJitterIsTheDistanceToTheCellsMiddle) {
    const std::vector<double> points = RandomPoints(200, 3, 5);
    for (const VoronoiMetric metric : {VoronoiMetric::Euclidean, VoronoiMetric::Manhattan, VoronoiMetric::Chebyshev}) {
        const std::vector<float> found =
            OnHost(Voronoi({.output = VoronoiOutput::Nearest, .jitter = 0, .metric = metric}), points, 3);
        for (std::size_t i = 0; i < found.size(); i++) {
            const auto d = [&](std::size_t a) {
                return std::abs(points[3 * i + a] - std::floor(points[3 * i + a]) - 0.5);
            };
            const std::array expected = {std::hypot(d(0), d(1), d(2)), d(0) + d(1) + d(2),
                                         std::max({d(0), d(1), d(2)})};
            EXPECT_NEAR(found[i], expected[static_cast<std::size_t>(metric)], 1e-6);
        }
    }
}

/// A distance that missed a site would jump where the search moves on to other cells.
TEST(Definition, VoronoiDistancesChangeNoFasterThanThePlace) {
    for (const VoronoiMetric metric : {VoronoiMetric::Manhattan, VoronoiMetric::Chebyshev})
        for (int dimensions = 1; dimensions <= 4; dimensions++) {
            const Node second = Voronoi({.output = VoronoiOutput::Second, .metric = metric});
            std::vector<double> points = RandomPoints(1000, dimensions, 50);
            for (std::size_t i = 0; i < points.size(); i += dimensions)
                points[i] = std::round(points[i]) - 5e-4;
            const std::vector<float> before = OnHost(second, points, dimensions);
            const std::vector<float> after = OnHost(second, Nudged(points, dimensions, 0, 1e-3), dimensions);
            for (std::size_t i = 0; i < before.size(); i++)
                ASSERT_NEAR(before[i], after[i], 1.001e-3) << dimensions << "D";
        }
}

RC_GTEST_PROP(Definition, AnyGraphCanBeMadeToRepeat, (std::uint64_t seed)) {
    Random random(seed);
    const std::array period = {random.Uniform(0.5, 6), random.Uniform(0.5, 6), random.Uniform(0.5, 6)};
    const Node graph = Repeat(RandomGraph(random, 2), period[0], period[1], period[2]);
    const std::vector<double> points = RandomPoints(8, 3, 9);
    const std::vector<float> here = OnHost(graph, points, 3);
    for (int a = 0; a < 3; a++)
        RC_ASSERT(Disagreement(OnHost(graph, Nudged(points, 3, a, period[a]), 3), here) < 1e-4);
}

TEST(Definition, SeedsAndOctavesAreUnrelated) {
    const Grid grid{{100, 100}, {-50, -50}, 0.77};
    const auto base = OnHost(Perlin(), grid);
    for (const std::uint64_t seed : {1ULL, 2ULL, 1ULL << 32, 1ULL << 63}) {
        EXPECT_NEAR(Correlation(base, OnHost(Perlin(), grid, seed)), 0, 0.05);
        EXPECT_NEAR(Correlation(base, OnHost(Perlin({.seed = seed}), grid)), 0, 0.05);
        EXPECT_NEAR(Correlation(OnHost(Perlin({.seed = seed}), grid), OnHost(Perlin(), grid, seed)), 0, 0.05);
    }
    const Node secondOctave = Fbm(Perlin(), {2, 1, 1, false}) - Perlin();
    EXPECT_NEAR(Correlation(base, OnHost(secondOctave, grid)), 0, 0.05);
}

TEST(Definition, FractalsAreTheirSums) {
    const Grid grid{{40, 9}};
    const auto octave = [](double f) { return Spheres(f); };
    const FractalOptions options{3, 3, 0.25, false};
    EXPECT_LT(
        Disagreement(OnHost(Fbm(Spheres(), options), grid), OnHost(octave(1) + octave(3) / 4 + octave(9) / 16, grid)),
        1e-6);
    EXPECT_LT(Disagreement(OnHost(Billow(Spheres(), options), grid),
                           OnHost(Abs(octave(1)) + Abs(octave(3)) / 4 + Abs(octave(9)) / 16, grid)),
              1e-6);
    EXPECT_LT(Disagreement(OnHost(Ridged(Spheres(), options), grid), OnHost(1.3125 - Billow(Spheres(), options), grid)),
              1e-6);
    // Without a warp, Swiss is ridged noise whose second octave is weighted by the first.
    const Node first = Ridged(Perlin(), {.octaves = 1});
    const Node second = Ridged(Perlin(), {2, 2, 0.5, false}) - first;
    EXPECT_LT(Disagreement(OnHost(Swiss(Perlin(), {2, 2, 0.5, false, 0}), grid), OnHost(first + first * second, grid)),
              1e-6);
}

RC_GTEST_PROP(Schedulers, AllFourGiveTheSameBits, (std::uint64_t seed)) {
    Random random(seed);
    const Node graph = RandomGraph(random, 2);
    const Grid grid{{37, 19}, {-5, 3}, 0.07};
    for (const Backend backend : {Backend::OpenMP, Backend::Tbb, Backend::TbbGraph}) {
        Generator generator(graph, {.backend = backend, .threads = 1 + static_cast<int>(seed % 3)});
        RC_ASSERT(Values(generator, grid) == OnHost(graph, grid));
    }
}

RC_GTEST_PROP(Grids, PiecesFollowEachOtherInMemory, ()) {
    const auto sides = *rc::gen::container<std::vector<std::int64_t>>(*rc::gen::inRange<std::size_t>(1, 5),
                                                                      rc::gen::inRange<std::int64_t>(1, 9));
    const auto limit = *rc::gen::inRange<std::size_t>(1, 200);
    const Grid whole = Completed({sides, {-3}});
    std::size_t next = 0;
    ForEachPiece(whole, limit, [&](const Grid& piece, std::size_t first) {
        RC_ASSERT(first == next && piece.Count() <= limit);
        for (std::size_t i = 0; i < piece.Count(); i++)
            RC_ASSERT(SamplePoint(piece, i) == SamplePoint(whole, first + i));
        next += piece.Count();
    });
    RC_ASSERT(next == whole.Count());
}

TEST(Generator, RefusesImpossibleRequests) {
    Generator generator(Simplex(), {.backend = Backend::Sequential});
    std::vector<float> values(4);
    ExpectRefusal([&] { generator.Fill({{2, 3}}, values); }, "has 6 samples");
    ExpectRefusal([&] { generator.Fill({{1, 1, 1, 2, 2}}, values); }, "simplex has 1 to 4 dimensions");
    ExpectRefusal([&] { generator.Fill({{1LL << 32, 1LL << 32}}, values); }, "the limit");
    ExpectRefusal([&] { generator.Fill({{2, 2}, {}, NAN}, values); }, "step");
    ExpectRefusal([&] { generator.Fill(std::vector<double>{0, 1, 2, NAN}, 1, values); }, "point 3");
    ExpectRefusal([&] { generator.FillChunks({{2, 1}}, std::vector<std::int64_t>{0, 0, 5}, values); }, "has 2 numbers");
    ExpectRefusal([&] { generator.FillChunks({{2, 1}}, std::vector<std::int64_t>{0, 0}, values); }, "1 chunks of 2");
    ExpectRefusal([&] { generator.FillChunks({{2, 2}}, std::vector<std::int64_t>{INT64_MAX, 0}, values); }, "chunk 0");
    ExpectRefusal([] { Repeat(Perlin(), -1); }, "Repeat: x");
    ExpectRefusal([] { Perlin({.frequency = 0}); }, "frequency");
}

} // namespace
} // namespace gpgpu::noise
