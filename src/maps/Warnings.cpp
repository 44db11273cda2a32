#include "maps/Warnings.h"

#include "maps/Scene.h"
#include "noise/Graph.h"
#include "noise/Seamless.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

constexpr float flatRelief = 4; // less than this is no terrain, where a unit is a metre

/// Whether any output or tap has a format that passes the test.
bool Writes(const NoiseOptions& options, const auto& test) {
    std::vector<std::string> paths = options.common.outputs;
    for (const auto& tap : options.taps)
        paths.push_back(tap.second);
    return std::any_of(paths.begin(), paths.end(),
                       [&](const std::string& path) { return test(FormatOf(path, options.bits == "16")); });
}

bool WritesAny(const NoiseOptions& options, std::initializer_list<const char*> extensions) {
    return Writes(options, [&](const Format& format) {
        return std::count(extensions.begin(), extensions.end(), format.extension) > 0;
    });
}

bool ScalesToRange(const NoiseOptions& options) {
    return Writes(options, [&](const Format& format) { return format.content != Format::Floats || options.heights; });
}

void WarnOfDullValues(const noise::GraphSummary& summary, const NoiseOptions& options, const Job& job,
                      const JobResult& result) {
    const double step = job.Grid().step;
    const bool flat = result.range &&
                      result.range->max - result.range->min <= 1e-7F * summary.Uses(noise::Op::Perlin) &&
                      result.samples > 1;
    if ((summary.Uses(noise::Op::Perlin) || summary.Uses(noise::Op::Perlin2002)) &&
        (flat || (!job.Points() && step == std::round(step) && summary.finest == 1)))
        Warn("Perlin noise is 0 at whole numbers, which may be all that this samples; try --step 0.01");
    if (flat)
        Warn(options.heights && !options.map.range ? "all values are equal, so they lie in the middle of --heights"
                                                   : "all values are equal, so a picture of them is mid-grey");
}

/// The graph's bounds where it has some, since every chunk is then told the same.
std::string SuggestRange(const noise::Node& graph, const noise::Range& found) {
    const double width = found.max - found.min;
    const bool bounded = std::isfinite(graph.Upper() - graph.Lower());
    const double lower = bounded ? graph.Lower() : found.min - width;
    const double upper = bounded ? graph.Upper() : found.max + width;
    if (!(lower < upper))
        return "";
    const double unit = std::pow(10.0, std::floor(std::log10(upper - lower) + 1e-6) - 1);
    return fmt::format(", such as --range {:.10g},{:.10g}, {}", std::floor(lower / unit + 1e-6) * unit + 0.0,
                       std::ceil(upper / unit - 1e-6) * unit + 0.0,
                       bounded ? "which this recipe never leaves" : "if the others stay within that");
}

void WarnOfSmallVolume(const noise::Node& graph, const NoiseOptions& options, double finest) {
    const double cells = noise::FewestCellsInAPeriod(Scene(graph, options).At(0));
    if (cells >= 1.5)
        return;
    const double step = options.WholeGrid().step * 4 / cells;
    Warn(fmt::format(
        "to tile, a volume needs about two cells of each source along each side, and this has only {:.2g}, "
        "so its features were made smaller; {}",
        cells,
        step * finest <= 0.5 ? fmt::format("try --step {:.2g}", step)
                             : "give the shortest side more samples, or the coarsest source a higher frequency"));
}

} // namespace

void WarnOfIdleFlags(const noise::Node& graph, const Flags& flags, const NoiseOptions& options, bool inViewer) {
    const noise::GraphSummary summary = noise::Summarize(graph);
    const bool files = Writes(options, [](const Format&) { return true; });
    const bool pictures = Writes(options, [](const Format& format) { return format.content == Format::Picture; });
    const bool lit = pictures && (options.map.shade || !options.normals.empty());
    const bool mesh = WritesAny(options, {".obj"});
    const bool onHost = !options.backend.empty() && options.backend != "opencl";
    const bool onlyViewer = inViewer && !files;
    const auto& range = options.map.range;
    const auto check = [&](const char* flag, bool matters, const std::string& reason) {
        if (flags.Given(flag) && !matters)
            Warn(fmt::format("{} changes nothing here: {}", flag, reason));
    };

    const bool inMetres = range && (*range)[1] - (*range)[0] >= flatRelief;
    check("--range", inViewer || ScalesToRange(options),
          !files ? "nothing is written"
                 : fmt::format("it names the values that become black and white, and a file of floats keeps the "
                               "noise's own. For heights from {0} to {1}, give --heights {0},{1}",
                               inMetres ? (*range)[0] : 0, inMetres ? (*range)[1] : 100));
    check("--heights", Writes(options, [](const Format& format) { return format.TakesHeights(); }),
          "it is for .exr, .r32, .npy, .csv and .obj. Whole numbers span the whole range, and are given their height "
          "when they are imported");
    const bool isGrey = options.map.palette == "grey" || options.map.palette == "gray";
    check("--palette", inViewer || pictures || (isGrey && WritesAny(options, {".png"})),
          "it is for pictures, and none is written; add -o map.png");
    check("--shade", inViewer || pictures, "it is for pictures, and none is written; add -o map.png");
    check("--normals", pictures, "it is for pictures, and none is written; add -o normals.png");
    check("--bits", WritesAny(options, {".png"}) || (options.bits == "16" && WritesAny(options, {".r16", ".raw"})),
          "it is for .png files");
    check("--relief", inViewer || lit || (mesh && !options.heights),
          mesh ? "--heights has given the mesh its height"
               : "it is for --shade, --normals and .obj meshes; --heights gives a file of floats its heights");
    check("--view", inViewer, "no viewer opens");
    check("--no-panel", inViewer, "no viewer opens");
    check("--velocity", inViewer || options.frames > 1,
          options.frames == 0 ? "there are no --frames" : "there is only one frame");
    check("--seed", inViewer || !options.taps.empty() || summary.sources > 0, "the recipe has no noise in it");
    const bool offTheLine = options.map.size.size() == 1 && (options.shift[1] != 0 || options.shift[2] != 0);
    if (offTheLine && !summary.readsZ && !summary.Uses(noise::Op::Coordinate) && !summary.Uses(noise::Op::Rotate))
        Warn("only the x of --shift counts, since noise in one dimension has no y or z; give a size like 512x1");
    check("--fps", inViewer || WritesAny(options, {".y4m"}), "it is for .y4m videos and the viewer");
    check("--shared-edge", options.tiles[0] * options.tiles[1] > 1,
          "there are no --tiles. Chunks share an edge if their --size is 1 more than the step between their --origins");
    for (const char* flag : {"--tiles", "--shard", "--resume"})
        check(flag, files, "nothing is written");
    for (const char* flag : {"--loop", "--repeat"})
        check(flag, !onlyViewer || options.common.json, "the viewer does not heed it; write files with -o");
    for (const char* flag : {"--device", "--lanes"})
        check(flag, !onHost, "the backend is the host");
    check("--threads", options.backend != "sequential", "that backend has one thread");
}

void WarnOfResult(const noise::Node& graph, const Flags& flags, const NoiseOptions& options, const Job& job,
                  const JobResult& result, noise::Backend backend) {
    const noise::GraphSummary summary = noise::Summarize(graph);
    const noise::Grid& grid = job.Grid();
    WarnOfDullValues(summary, options, job, result);
    const auto isFar = [&](std::int64_t origin) {
        return std::abs(static_cast<double>(origin)) * grid.step * summary.finest > 1e11;
    };
    if (backend != noise::Backend::OpenCL && std::any_of(grid.origin.begin(), grid.origin.end(), isFar))
        Warn("this far from the origin, the host's doubles are too coarse for smooth noise; --backend opencl is exact");

    const bool hasNeighbours = grid.surface == noise::Surface::Plane || grid.surface == noise::Surface::Cylinder;
    const bool isChunk = hasNeighbours && (flags.Given("--origin") || options.shift[0] != 0 || options.shift[1] != 0);
    if (isChunk && !options.map.range && !options.autoRange && result.range && ScalesToRange(options))
        Warn("this chunk is scaled to its own lowest and highest value, so it will not meet its neighbours. Give all "
             "of them the same --range" +
             SuggestRange(graph, *result.range) + "; --range auto says that this one stands alone");

    if (options.TilesVolume())
        WarnOfSmallVolume(graph, options, summary.finest);
    const bool unscaled = WritesAny(options, {".exr"}) && !options.heights && result.range;
    if (!options.engine.empty() && unscaled && result.range->max - result.range->min < flatRelief)
        Warn(fmt::format("the heights are the noise's own, {:.2g} to {:.2g}, which is flat ground where a unit is a "
                         "metre. --heights 0,100 makes them 0 to 100",
                         result.range->min, result.range->max));
}

} // namespace gpgpu
