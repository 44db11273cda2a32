// gpgpu against FastNoise2, on the same number of threads and with the same samples for each lattice cell.
// Usage: versus-fastnoise2 [--avx2] [FILTER]
// --avx2 holds both sides to that instruction set. FILTER keeps only the rows whose names contain it; a $ stands for
// the name's end.
#include "Race.h"
#include "base/Random.h"
#include "compute/Devices.h"

#include <gpgpu/Generator.h>

#include <FastNoise/FastNoise.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string>
#include <utility>
#include <vector>

namespace {

using namespace gpgpu;
using namespace gpgpu::noise;
using Peer = FastNoise::SmartNode<>;

constexpr int chunks = 32;

FastSIMD::FeatureSet peersBest = FastSIMD::FeatureSet::Max;

/// The drivers read these when they are loaded.
void HoldToAvx2() {
    peersBest = FastSIMD::FeatureSet::AVX2;
    setenv("POCL_KERNELLIB_NAME", "avx2", 1);
    setenv("POCL_LLVM_CPU_NAME", "haswell", 1);
    setenv("CL_CONFIG_CPU_TARGET_ARCH", "core-avx2", 1);
}

template <typename Kind>
FastNoise::SmartNode<Kind> PeerNode() {
    return FastNoise::New<Kind>(peersBest);
}

template <typename Source>
FastNoise::SmartNode<Source> PeerSource() {
    auto source = PeerNode<Source>();
    source->SetScale(1);
    return source;
}

template <typename Fractal = FastNoise::FractalFBm>
Peer SixOctaves(const Peer& source) {
    auto fractal = PeerNode<Fractal>();
    fractal->SetSource(source);
    fractal->SetOctaveCount(6);
    return fractal;
}

class Comparison {
public:
    explicit Comparison(std::string filter) : filter(std::move(filter)), pool(PickDevice("").computeUnits) {
        fmt::print("| Work | gpgpu, ms | FastNoise2, ms | Speed ratio |\n|---|--:|--:|--:|\n");
    }

    void OnGrid(const std::string& name, const Node& ours, const Peer& theirs, const Grid& grid) {
        const std::size_t slab = grid.Count() / grid.size.back();
        const auto step = static_cast<float>(grid.step);
        const std::vector<int> n(grid.size.begin(), grid.size.end());
        const int parts = std::min(chunks, n.back());
        Run(
            name, ours, grid.Count(), parts, [&](Generator& generator) { generator.Fill(grid, values); },
            [&](int part) {
                const int first = n.back() * part / parts;
                const int count = n.back() * (part + 1) / parts - first;
                const float offset = static_cast<float>(first) * step;
                float* out = &values[slab * first];
                if (n.size() == 2)
                    theirs->GenUniformGrid2D(out, 0, offset, n[0], count, step, step, 0);
                else if (n.size() == 3)
                    theirs->GenUniformGrid3D(out, 0, 0, offset, n[0], n[1], count, step, step, step, 0);
                else
                    theirs->GenUniformGrid4D(out, 0, 0, 0, offset, n[0], n[1], n[2], count, step, step, step, step, 0);
            });
    }

    /// Each library gets the points in the layout that it asks for.
    void OnPoints(const std::string& name, const Node& ours, const Peer& theirs, int dimensions) {
        constexpr std::size_t count = 1000000;
        constexpr std::size_t each = count / chunks;
        std::vector<float> mixed(count * dimensions);
        std::vector<std::vector<float>> axes(dimensions);
        Random random(1);
        for (std::size_t i = 0; i < mixed.size(); i++)
            axes[i % dimensions].push_back(mixed[i] = static_cast<float>(random.Uniform(-100, 100)));
        Run(
            name, ours, count, chunks, [&](Generator& generator) { generator.Fill(mixed, dimensions, values); },
            [&](int part) {
                const std::size_t at = each * part;
                if (dimensions == 2)
                    theirs->GenPositionArray2D(&values[at], each, &axes[0][at], &axes[1][at], 0, 0, 0);
                else
                    theirs->GenPositionArray3D(&values[at], each, &axes[0][at], &axes[1][at], &axes[2][at], 0, 0, 0, 0);
            });
    }

    /// As a game asks for them: 1024 of 32 x 32 samples, anywhere in a world of a million on a side.
    void OnChunks(const std::string& name, const Node& ours, const Peer& theirs) {
        constexpr int count = 1024;
        constexpr int side = 32;
        const Grid chunk{{side, side}};
        const auto step = static_cast<float>(chunk.step);
        std::vector<std::int64_t> origins(2 * std::size_t{count});
        Random random(1);
        std::generate(origins.begin(), origins.end(),
                      [&] { return side * std::llround(random.Uniform(-16000, 16000)); });
        Run(
            name, ours, count * chunk.Count(), chunks,
            [&](Generator& generator) { generator.FillChunks(chunk, origins, values); },
            [&](std::size_t part) {
                for (std::size_t i = part * count / chunks; i < (part + 1) * count / chunks; i++)
                    theirs->GenUniformGrid2D(&values[i * side * side], static_cast<float>(origins[2 * i]) * step,
                                             static_cast<float>(origins[2 * i + 1]) * step, side, side, step, step, 0);
            });
    }

    /// What memory allows: in FastNoise2's place, the same threads only store a constant.
    void AgainstStores(const std::string& name, const Node& ours, const Grid& grid) {
        const std::size_t each = grid.Count() / chunks;
        Run(
            name, ours, grid.Count(), chunks, [&](Generator& generator) { generator.Fill(grid, values); },
            [&](int part) { std::fill(&values[each * part], &values[each * part] + each, static_cast<float>(part)); });
    }

private:
    void Run(const std::string& name, const Node& graph, std::size_t count, int parts, const auto& ours,
             const auto& theirs) {
        if ((name + "$").find(filter) == std::string::npos)
            return;
        values.assign(count, 0);
        Generator generator(graph);
        const std::vector<double> ms = Race({[&] { ours(generator); }, [&] { pool.ForEach(parts, theirs); }});
        fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} |\n", name, ms[0], ms[1], ms[1] / ms[0]);
        std::fflush(stdout);
    }

    std::string filter;
    Pool pool;
    std::vector<float> values;
};

void Compare(Comparison& comparison) {
    const Grid square{{2048, 2048}};
    const Grid volume{{256, 256, 64}};
    const Peer perlin = PeerSource<FastNoise::Perlin>();
    const Peer simplex = PeerSource<FastNoise::Simplex>();
    const auto oneAndSix = [&](const std::string& name, const Node& ours, const Peer& theirs, const Grid& grid) {
        comparison.OnGrid(name, ours, theirs, grid);
        comparison.OnGrid(name + ", 6 octaves", Fbm(ours), SixOctaves(theirs), grid);
    };
    oneAndSix("Perlin 2D", Perlin(), perlin, square);
    oneAndSix("Value 2D", Value(), PeerSource<FastNoise::Value>(), square);
    oneAndSix("Perlin 3D", Perlin(), perlin, volume);
    oneAndSix("Perlin 4D", Perlin(), perlin, {{256, 256, 8, 8}});
    oneAndSix("Simplex 2D", Simplex(), simplex, square);
    oneAndSix("Simplex 3D", Simplex(), simplex, volume);

    auto distance = PeerSource<FastNoise::CellularDistance>();
    distance->SetDistanceFunction(FastNoise::DistanceFunction::Euclidean);
    for (const Grid& grid : {square, volume}) {
        const std::string name = fmt::format("Voronoi {}D", grid.size.size());
        comparison.OnGrid(name + ", cell value", Voronoi(), PeerSource<FastNoise::CellularValue>(), grid);
        comparison.OnGrid(name + ", distance", Voronoi({.output = VoronoiOutput::Nearest}), distance, grid);
    }

    auto terrain = PeerNode<FastNoise::Fade>();
    terrain->SetA(SixOctaves(perlin));
    terrain->SetB(SixOctaves<FastNoise::FractalRidged>(simplex));
    terrain->SetFade(perlin);
    comparison.OnGrid("Terrain graph", Blend(Fbm(Perlin()), Ridged(Simplex()), Perlin({.seed = 1})), terrain, square);

    comparison.OnGrid("Perlin 2D, step 0.73", Perlin(), perlin, {.size = square.size, .step = 0.73});
    comparison.OnGrid("Simplex 2D, step 0.73", Simplex(), simplex, {.size = square.size, .step = 0.73});
    auto warp = PeerSource<FastNoise::DomainWarpGradient>();
    warp->SetSource(perlin);
    warp->SetWarpAmplitude(0.5F);
    comparison.OnGrid("Domain warp", Displace(Perlin(), 0.5 * Perlin({.seed = 1}), 0.5 * Perlin({.seed = 2})), warp,
                      square);
    comparison.OnChunks("1024 chunks of 32×32, Perlin, 6 octaves", Fbm(Perlin()), SixOctaves(perlin));
    for (const int dimensions : {2, 3}) {
        comparison.OnPoints(fmt::format("A million points, Perlin {}D", dimensions), Perlin(), perlin, dimensions);
        comparison.OnPoints(fmt::format("A million points, simplex {}D", dimensions), Simplex(), simplex, dimensions);
    }
    comparison.AgainstStores("Value 2D, against storing a constant", Value(), square);
}

} // namespace

int main(int argc, char** argv) try {
    const bool held = argc > 1 && std::string(argv[1]) == "--avx2";
    if (held)
        HoldToAvx2();
    fmt::print("FastNoise2 runs at {}, and gpgpu on {}.\n\n",
               FastSIMD::GetFeatureSetString(PeerNode<FastNoise::Perlin>()->GetActiveFeatureSet()),
               Generator(Perlin()).Description());
    const int filter = held ? 2 : 1;
    Comparison comparison(argc > filter ? argv[filter] : "");
    Compare(comparison);
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
