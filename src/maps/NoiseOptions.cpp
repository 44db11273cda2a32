#include "maps/NoiseOptions.h"

#include "base/Strings.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "noise/Grids.h"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <string_view>
#include <tuple>
#include <type_traits>

namespace gpgpu {
namespace {

// In the order of their enums.
const std::vector<std::string> surfaceNames = {"plane", "cylinder", "sphere", "torus"};
const std::vector<std::string> backendNames = {"opencl", "sequential", "openmp", "tbb", "tbb-graph"};

template <typename Enum>
Enum EnumOf(const std::vector<std::string>& names, const std::string& name) {
    return static_cast<Enum>(name.empty() ? 0 : std::find(names.begin(), names.end(), name) - names.begin());
}

std::array<double, 3> Triple(const std::string& text) {
    std::vector<double> numbers = NumberList(text, 2, 3, {-1e9, 1e9});
    numbers.resize(3);
    return {numbers[0], numbers[1], numbers[2]};
}

std::array<float, 2> RisingPair(const std::string& text) {
    const std::vector<double> numbers = NumberList(text, 2, 2, {-1e30, 1e30});
    const std::array ends = {static_cast<float>(numbers[0]), static_cast<float>(numbers[1])};
    if (ends[0] >= ends[1])
        throw InputError("LO must be below HI, as in -1,1");
    return ends;
}

} // namespace

void MapOptions::Declare(Flags& flags) {
    flags.Group("Where to sample");
    flags.Value("--size", "AxB[xC...]", "The grid; its rank is the dimension (default 512x512)",
                [this](const std::string& text) { size = SizeList(text, 1, noise::maxAxes, noise::maxGridSide); });
    flags.Value("--origin", "I,J,...", "Sample i lies at (origin + i) x step; whole samples (default 0)",
                [this](const std::string& text) {
                    origin.clear();
                    for (const std::string_view part : Split(text, ',')) {
                        if (!ParseInteger(Trim(part)))
                            throw InputError(fmt::format(
                                "'{}' is not a whole number that fits in 64 bits; --shift takes fractions", part));
                        origin.push_back(*ParseInteger(Trim(part)));
                    }
                });
    flags.Number("--step", "The distance between samples (default 0.01)", step, {1e-12, 1e9});
    flags.Number("--extent", "In place of --step: the distance that the map's height spans", extent, {1e-9, 1e9});
    flags.Choice("--surface", surfaceNames, "What a 2D map is wrapped round (default plane)", surface);
    flags.Value("--velocity", "X,Y,Z", "How far the slice moves in each frame (default 0,0,0.02)",
                [this](const std::string& text) { velocity = Triple(text); });

    flags.Group("How values become pixels");
    flags.Text("--palette", "NAME|FILE", "Colours: terrain, alpine, fire, clouds, grey, ... or your own table",
               palette);
    flags.Value("--range", "auto|LO,HI", "The values that become black and white (default: the whole job's extremes)",
                [this](const std::string& text) {
                    range = Lower(text) == "auto" ? std::nullopt : std::optional(RisingPair(text));
                });
    flags.Switch("--shade", "Light the hills from the north-west", shade);
    flags.Number("--relief", "The range's height in noise units, for light, normals and meshes (default 0.5)", relief,
                 {1e-12, 1e9});
    flags.Choice("--view", {"map", "terrain", "globe"}, "How the viewer starts", view);
}

void NoiseOptions::Declare(Flags& flags) {
    flags.Positional("RECIPE", "A file, a shipped recipe's name, or the text itself", recipe);
    common.Declare(flags);
    flags.Choice("--backend", backendNames, "Who computes (default opencl)", backend);
    flags.Number("--threads", "For a host backend (default: one for each core)", threads, {1, 1024});
    flags.Text("--show", "NAME", "Take this named value as the result", show);
    flags.Value("--tap", "NAME=FILE", "Also save a named value; may be repeated", [this](const std::string& text) {
        const std::size_t equals = text.find('=');
        if (equals == std::string::npos)
            throw InputError("give a name and a file, as in hills=hills.png");
        taps.emplace_back(text.substr(0, equals), text.substr(equals + 1));
    });
    flags.Text("--emit-kernel", "FILE", "Save the generated OpenCL", emitKernel);
    flags.Switch("--list", "List the nodes, the shipped recipes and the palettes", list);
    map.Declare(flags);
    flags.Choice("--bits", {"8", "16"}, "Of a grey PNG (default 8)", bits);
    flags.Choice("--normals", {"opengl", "directx"}, "Write PNGs as normal maps: green is up, or down", normals);
    flags.Value("--heights", "LO,HI",
                "What the ends of --range become in a float file or a mesh, as in 0,500 for metres",
                [this](const std::string& text) { heights = RisingPair(text); });
    flags.Choice("--for", {"unity", "unreal", "godot", "blender"}, "Pick the format, and check the size", engine);

    flags.Group("Where to sample");
    flags.Value("--shift", "X,Y,Z", "Added to every sample's coordinates",
                [this](const std::string& text) { shift = Triple(text); });
    flags.Switch("--tileable", "A 2D texture or a 3D volume that wraps along every axis", tileable);
    flags.Text("--points", "FILE", "Sample scattered points (.csv or .npy, one a row) and not a grid", points);

    flags.Group("Large jobs and animation");
    flags.Value("--tiles", "AxB", "Split --size into files: -o 'map_{x}_{y}.png'",
                [this](const std::string& text) { std::copy_n(SizeList(text, 2, 2, 1000).begin(), 2, tiles.begin()); });
    flags.Switch("--shared-edge", "Neighbouring tiles both have the row on their border", sharedEdge);
    flags.Number("--frames", "Slices of a moving volume: -o 'fire_{frame}.png', a .y4m, or - for .y4m on stdout",
                 frames, {1, 1e6});
    flags.Switch("--loop", "Make the first frame follow the last", loop);
    flags.Number("--fps", "Frames a second, in a .y4m and in the viewer (default 30)", fps, {1, 1000});
    flags.Value("--shard", "K/N", "Write only share K (from 0) of N of the tiles or frames",
                [this](const std::string& text) {
                    const std::vector<std::string_view> parts = Split(text, '/');
                    if (parts.size() != 2)
                        throw InputError("give a share and a count, as in 0/4");
                    shards = WholeWithin(std::string(parts[1]), {1, 1e6});
                    shard = WholeWithin(std::string(parts[0]), {0, static_cast<double>(shards - 1)});
                });
    flags.Switch("--resume", "Skip the files that are already there", resume);
}

void NoiseOptions::CheckCombination() const {
    const bool tiled = tiles[0] * tiles[1] > 1;
    const bool gridFlags = !map.size.empty() || !map.origin.empty() || map.step || map.extent || !map.surface.empty() ||
                           tileable || tiled || frames > 0 || shift != std::array<double, 3>{} || !engine.empty();
    const bool coloured = !map.palette.empty() || map.shade;
    const std::initializer_list<std::pair<bool, const char*>> conflicts = {
        {!points.empty() && gridFlags, "--points says where every sample is; leave out the flags that describe a grid"},
        {map.step && map.extent, "--step and --extent say the same thing; give one of them"},
        {tileable && !map.surface.empty() && map.surface != "plane" && map.surface != "torus",
         "--tileable is a surface of its own; leave out --surface"},
        {bits == "16" && ((coloured && map.palette != "grey") || map.shade || !normals.empty()),
         "--bits 16 is for grey height maps; leave out --palette, --shade and --normals"},
        {!engine.empty() && (coloured || !normals.empty() || bits == "8"),
         "--for writes heights; leave out --palette, --shade, --normals and --bits"},
        {!normals.empty() && coloured, "a normal map has its own colours; leave out --palette and --shade"},
        {shards > 1 && !tiled && frames == 0, "--shard shares out tiles or frames; add --tiles or --frames"},
        {tileable && (map.size.size() == 1 || map.size.size() > 3),
         "--tileable takes a size of two or three axes, like 512x512 or 64x64x64"},
        {loop && frames == 0, "--loop needs to know its length; add --frames, as in --frames 120"},
        {frames > 0 && map.size.size() == 1, "--frames needs a 2D size, like 512x512"},
        {frames * tiles[0] * tiles[1] > 1000000, "a job has at most a million files; ask for fewer tiles or frames"},
    };
    for (const auto& [conflict, message] : conflicts)
        if (conflict)
            throw InputError(message);
}

void NoiseOptions::TakeDefaults(const MapOptions& fromRecipe) {
    if (!points.empty())
        return;
    const auto take = [](auto& mine, const auto& theirs) {
        mine = mine == std::decay_t<decltype(mine)>{} ? theirs : mine;
    };
    take(map.size, fromRecipe.size);
    take(map.origin, fromRecipe.origin);
    take(map.velocity, fromRecipe.velocity);
    take(map.relief, fromRecipe.relief);
    take(map.view, fromRecipe.view);
    if (!map.step && !map.extent)
        std::tie(map.step, map.extent) = std::tie(fromRecipe.step, fromRecipe.extent);
    if (!tileable && (map.size.empty() || map.size.size() == 2))
        take(map.surface, fromRecipe.surface);

    // The recipe's colours are for its own result as a picture; whoever asks for heights or other colours gets those.
    const auto isHeights = [](const std::string& path) {
        return Extension(path) == ".r16" || Extension(path) == ".raw";
    };
    if (!map.palette.empty() || !bits.empty() || !normals.empty() || !engine.empty() || !show.empty() || heights ||
        std::any_of(common.outputs.begin(), common.outputs.end(), isHeights))
        return;
    map.palette = fromRecipe.palette;
    map.shade = map.shade || fromRecipe.shade;
    if (!autoRange)
        take(map.range, fromRecipe.range);
}

noise::Grid NoiseOptions::WholeGrid() const {
    noise::Grid grid{map.size.empty() ? std::vector<std::int64_t>{512, 512} : map.size, map.origin};
    const auto height = static_cast<double>(TilesVolume() ? VolumeSides()[1] : grid.size[grid.size.size() > 1 ? 1 : 0]);
    grid.step = map.extent ? *map.extent / height : map.step.value_or(grid.step);
    grid.shift = shift;
    grid.surface = TilesVolume() ? noise::Surface::Plane
                   : tileable    ? noise::Surface::Tileable
                                 : EnumOf<noise::Surface>(surfaceNames, map.surface);
    // A flat map that moves along z is a slice of 3D noise.
    if (grid.surface == noise::Surface::Plane && grid.size.size() == 2 && (frames > 0 || shift[2] != 0))
        grid.size.push_back(1);
    return noise::Completed(grid);
}

std::array<std::int64_t, 3> NoiseOptions::VolumeSides() const {
    std::array sides = {map.size[0], map.size[1], map.size[2]};
    std::replace(sides.begin(), sides.end(), std::int64_t{1}, *std::max_element(map.size.begin(), map.size.end()));
    return sides;
}

noise::GeneratorOptions NoiseOptions::ForGenerator() const {
    noise::GeneratorOptions options{common.seed, EnumOf<noise::Backend>(backendNames, backend), common.device.choice,
                                    threads, common.device.lanes};
    if (backend.empty() && common.device.choice.empty() && !noise::IsAvailable(noise::Backend::OpenCL)) {
        Note("there is no OpenCL device to use, so the host computes this, more slowly; `gpgpu devices` says what to "
             "install");
        options.backend =
            noise::IsAvailable(noise::Backend::OpenMP) ? noise::Backend::OpenMP : noise::Backend::Sequential;
    }
    if (threads != 0 && options.backend == noise::Backend::OpenCL)
        Note("--threads is for the host backends; an OpenCL driver picks its own");
    return options;
}

} // namespace gpgpu
