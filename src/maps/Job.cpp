#include "maps/Job.h"

#include "base/Text.h"
#include "files/AtomicFile.h"
#include "noise/Grids.h"
#include "noise/RecipeData.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <set>
#include <thread>
#include <tuple>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t streamedSamples = 1 << 22;
constexpr std::int64_t maxImageSide = 1000000;

std::size_t PieceLimit(const noise::Grid& grid) {
    return grid.Count() <= inMemorySamples ? inMemorySamples : streamedSamples;
}

noise::Grid WithBorder(noise::Grid grid) {
    for (std::size_t a = 0; a < 2; a++) {
        grid.origin[a] -= 1;
        grid.size[a] += 2;
    }
    return grid;
}

bool Has(const std::string& pattern, const char* field) {
    return pattern.find(field) != std::string::npos;
}

} // namespace

Job::Job(NoiseOptions requested, const RecipeFile& recipe)
    : options(std::move(requested)), scene(recipe.Graph(options.show), options),
      points(options.points.empty() ? std::nullopt : std::optional(PointList::Load(options.points, scene.At(0)))),
      whole(points ? noise::Completed({{points->Count()}}) : options.WholeGrid()), layout(options, whole),
      about(Json::Object({{"seed", options.common.seed},
                          {"surface", options.tileable              ? "tileable"
                                      : options.map.surface.empty() ? "plane"
                                                                    : options.map.surface},
                          {"value", options.show.empty() ? Json() : options.show},
                          {"recipe", recipe.recipe.Data().text}})) {
    if (const std::string& name = options.map.palette; !name.empty() && name != "grey" && name != "gray")
        colouring.palette = Palette::Load(name);
    colouring.shade = options.map.shade;
    colouring.heights = options.heights;
    if (options.loop)
        about.Add({{"loop", options.frames}});
    colouring.normals = options.normals.empty()       ? Colouring::None
                        : options.normals == "opengl" ? Colouring::OpenGl
                                                      : Colouring::DirectX;
    colouring.rise = static_cast<float>(options.Relief() / whole.step);
    for (const std::string& pattern : options.common.outputs)
        CheckOutput(outputs.emplace_back(Output{pattern, FormatOf(pattern, options.bits == "16")}));
    CheckRoom();
}

void Job::CheckOutput(const Output& output) const {
    const Format& format = output.format;
    const noise::Grid grid = layout[layout.Count() - 1].grid;
    const std::int64_t height = grid.size.size() > 1 ? grid.size[1] : 1;
    const bool needsArea = format.extension == ".obj" || (format.content == Format::Picture && colouring.NeedsBorder());
    const std::initializer_list<std::pair<bool, const char*>> problems = {
        {format.isImage && points, "scattered points make no picture; write .npy or .csv"},
        {format.isImage && static_cast<std::int64_t>(grid.Count()) != grid.size[0] * height,
         "a picture has two axes; write .npy, a slice such as --size 512x512x1, or --frames"},
        {format.isImage && std::max(grid.size[0], height) > maxImageSide,
         "a picture's side is at most 1000000; use --tiles, or write .npy"},
        {needsArea && grid.size.size() < 2, "light, normals and meshes need two axes"},
        {format.extension == ".obj" && std::min(grid.size[0], height) < 2, "a mesh needs at least 2x2 samples"},
        {format.IsVideo() && grid.Count() > inMemorySamples,
         "a video frame has at most 4096x4096 pixels or their equal"},
        {format.IsVideo() && options.shards > 1,
         "shards cannot share one video; write numbered pictures, as in 'fire_{frame}.png'"},
        {format.IsVideo() && layout.Tiles() > 1, "a video cannot be cut into tiles; write numbered pictures"},
        {(options.tiles[0] > 1 && !Has(output.pattern, "{x}")) || (options.tiles[1] > 1 && !Has(output.pattern, "{y}")),
         "each tile needs a name of its own; put {x} and {y} in it, as in 'map_{x}_{y}.png'"},
        {layout.Frames() > 1 && !format.IsVideo() && !Has(output.pattern, "{frame}"),
         "each frame needs a name of its own; put {frame} in it, as in 'fire_{frame}.png', or write .y4m"},
        {output.pattern == "-" && options.common.json, "standard output cannot take both the video and --json"},
    };
    for (const auto& [present, problem] : problems)
        if (present)
            throw InputError(fmt::format("cannot write {}: {}", output.pattern, problem));
}

void Job::CheckRoom() const {
    std::set<std::string> paths;
    std::set<Path> folders;
    double bytes = 0;
    for (const Output& output : outputs) {
        for (std::int64_t i = 0; i < layout.Count(); i++) {
            const Unit unit = layout[i];
            const Path path = unit.Path(output.pattern);
            if (!paths.insert(path.lexically_normal().string()).second && !(output.format.IsVideo() && i > 0))
                throw InputError(fmt::format(
                    "two outputs would both be called {}; rename one, or put _ between the numbers", path.string()));
            if (i % options.shards != options.shard || IsDone(output, unit))
                continue;
            bytes += output.format.bytesPerSample * static_cast<double>(unit.grid.Count());
            if (folders.insert(path.parent_path()).second || i + options.shards >= layout.Count())
                CheckWritable(path, bytes);
        }
    }
}

/// map.json for map.r16, which is where Unreal Engine looks; the whole name if two outputs would share that.
std::string Job::SidecarOf(const Output& output, const Unit& unit) const {
    const auto plain = [&](const Output& any) {
        return Path(unit.Path(any.pattern)).replace_extension(".json").string();
    };
    for (const Output* other = outputs.data(); other != &output; other++)
        if (other->format.hasSidecar && plain(*other) == plain(output))
            return unit.Path(output.pattern) + ".json";
    return plain(output);
}

bool Job::IsDone(const Output& output, const Unit& unit) const {
    return options.resume && IsFile(unit.Path(output.pattern)) &&
           (!output.format.hasSidecar || IsFile(SidecarOf(output, unit)));
}

std::vector<std::int64_t> Job::UnitsToWrite() {
    std::vector<std::int64_t> units;
    for (std::int64_t i = options.shard; i < layout.Count(); i += options.shards) {
        std::size_t done = 0;
        for (const Output& output : outputs)
            if (IsDone(output, layout[i])) {
                done++;
                result.skipped += output.format.IsVideo() && i > 0 ? 0 : 1;
            }
        if (done < outputs.size())
            units.push_back(i);
    }
    return units;
}

/// The whole job, whatever the shard, because every file must come out with the same range.
void Job::Measure(Sampler& sampler) {
    double total = 0;
    for (std::int64_t i = 0; i < layout.Count(); i++)
        total += static_cast<double>(layout[i].grid.Count());
    ProgressBar progress(outputs.empty() ? "Computing" : "Finding the range", total * options.common.repeat);
    std::vector<double> times;
    for (int run = 0; run < options.common.repeat; run++) {
        result.range = noise::EmptyRange();
        sampler.milliseconds = 0;
        for (std::int64_t i = 0; i < layout.Count(); i++) {
            sampler.GoToFrame(layout[i].frame);
            noise::ForEachPiece(layout[i].grid, PieceLimit(layout[i].grid), [&](const noise::Grid& piece, std::size_t) {
                noise::Merge(*result.range, sampler.Sample(piece, true)->range);
                progress.Advance(static_cast<double>(piece.Count()));
            });
        }
        times.push_back(sampler.milliseconds);
    }
    result.samples = total;
    result.milliseconds = Median(times);
    measured = true;
}

/// Files are encoded on other threads while the next piece is computed. This holds back the computing when they lag.
void Job::Queue(std::shared_future<void> task, std::size_t samples) {
    writing.emplace_back(std::move(task), samples);
    const auto waiting = [&] {
        std::size_t sum = 0;
        for (const auto& entry : writing)
            sum += entry.second;
        return sum;
    };
    for (; writing.size() > std::thread::hardware_concurrency() + 1 || waiting() > 2 * streamedSamples;
         writing.pop_front())
        writing.front().first.get();
}

void Job::Write(Sampler& sampler, Output& output, const Unit& unit, ProgressBar& progress) {
    const Format& format = output.format;
    const std::string path = unit.Path(output.pattern);
    for (const std::string& leftover : {path, SidecarOf(output, unit)})
        if (options.resume && !output.video)
            AtomicFile::RemoveLeftovers(leftover);
    const std::shared_ptr<Sink> sink =
        output.video ? output.video
                     : format.open({path, unit.grid, colouring, options.fps, SidecarOf(output, unit), about});
    std::shared_future<void> previous = output.videoTurn;
    const bool bordered = format.content == Format::Picture && colouring.NeedsBorder();

    sampler.GoToFrame(unit.frame);
    noise::ForEachPiece(unit.grid, PieceLimit(unit.grid), [&](const noise::Grid& grid, std::size_t first) {
        auto piece = sampler.Sample(bordered ? WithBorder(grid) : grid);
        if (!piece->range.finite && IsScaled(output))
            throw InputError(fmt::format("cannot write {}: {}", path, *sampler.trouble));
        if (!measured) {
            noise::Merge(result.range ? *result.range : result.range.emplace(piece->range), piece->range);
            result.samples += static_cast<double>(grid.Count());
        }
        const bool last =
            first + grid.Count() == unit.grid.Count() && (!format.IsVideo() || unit.frame + 1 == layout.Frames());
        // A task lives as long as its future does, so it lets go of what it holds as soon as it can.
        previous = std::async(std::launch::async, [sink = sink, piece, last, before = previous]() mutable {
            if (before.valid())
                std::exchange(before, {}).get();
            sink->Write(std::exchange(piece, {})->values);
            if (last)
                std::exchange(sink, {})->Commit();
        });
        Queue(previous, grid.Count());
        progress.Advance(static_cast<double>(grid.Count()));
        if (last)
            result.written.push_back(path);
    });
    if (format.IsVideo())
        std::tie(output.video, output.videoTurn) = std::tie(sink, previous);
}

std::string Job::KernelSource(noise::Generator& generator) const {
    generator.SetGraph(scene.At(0));
    return points ? generator.KernelSource(points->dimensions) : generator.KernelSource(scene.ToSample(whole));
}

JobResult Job::Run(noise::Generator& generator) {
    const std::vector<std::int64_t> units = UnitsToWrite();
    if (units.empty() && !outputs.empty())
        return result;
    const Stopwatch stopwatch;
    Sampler sampler(generator, scene, points ? &*points : nullptr);
    sampler.WarmUp(whole);
    result.buildMilliseconds = stopwatch.Milliseconds();

    const auto needsRange = [this](const Output& output) { return IsScaled(output) || output.format.hasSidecar; };
    const bool onePiece = layout.Count() == 1 && whole.Count() <= inMemorySamples;
    if (outputs.empty() || onePiece || options.common.repeat > 1 ||
        (!options.map.range && std::any_of(outputs.begin(), outputs.end(), needsRange)))
        Measure(sampler);
    if (options.map.range || result.range)
        std::tie(colouring.lower, colouring.upper) = options.map.range
                                                         ? std::pair((*options.map.range)[0], (*options.map.range)[1])
                                                         : std::pair(result.range->min, result.range->max);
    const auto needsNumbers = [this](const Output& output) { return IsScaled(output); };
    if (sampler.trouble && std::any_of(outputs.begin(), outputs.end(), needsNumbers))
        throw InputError("the values cannot be scaled to a range: " + *sampler.trouble);

    ProgressBar progress("Writing", static_cast<double>(units.size() * outputs.size()) *
                                        static_cast<double>(layout[0].grid.Count()));
    for (const std::int64_t index : units)
        for (Output& output : outputs)
            if (!IsDone(output, layout[index]))
                Write(sampler, output, layout[index], progress);
    for (; !writing.empty(); writing.pop_front())
        writing.front().first.get();
    if (!measured)
        result.milliseconds = sampler.milliseconds;
    if (sampler.trouble)
        Warn(*sampler.trouble);
    return result;
}

} // namespace gpgpu
