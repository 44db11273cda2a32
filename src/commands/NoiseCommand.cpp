#include "commands/Commands.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "files/AtomicFile.h"
#include "host/Workbench.h"
#include "maps/DriverTrial.h"
#include "maps/Engines.h"
#include "maps/Job.h"
#include "maps/Viewer.h"
#include "maps/Warnings.h"
#include "noise/NodeTable.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <string>
#include <tuple>
#include <vector>

namespace gpgpu {
namespace {

constexpr const char* noiseExamples = R"(Formats: .png .npy .csv .r16 .raw .r32 .exr .obj .y4m
With neither -o nor --headless, the noise opens in the viewer.

Examples:
  gpgpu noise island
  gpgpu noise 'fbm(perlin(), octaves=6)' --size 1024x1024 -o hills.png
  gpgpu noise 'perlin()' --size 32x32x32x32 --step 0.1 -o block.npy
  gpgpu noise mountains --size 1025x1025 --for unity -o terrain
  gpgpu noise fire --size 256x256 --frames 60 --loop -o fire.y4m)";

void ListEverything(bool json) {
    std::vector<std::string> nodes;
    for (const noise::NodeType& type : noise::NodeTypes())
        if (type.IsCallable())
            nodes.push_back(type.name);
    if (json)
        return Json::Object(
                   {{"nodes", nodes}, {"recipes", ShippedNames("recipes")}, {"palettes", ShippedNames("palettes")}})
            .Print();
    Say(noise::DescribeNodes() + "\nShipped recipes:");
    for (const std::string& name : ShippedNames("recipes")) // each starts with a line that describes it
        Say(fmt::format("  {:<15}{}", name, Split(*FindShipped("recipes/" + name + ".noise"), '\n')[0].substr(2)));
    Say("\nPalettes: " + Join(ShippedNames("palettes")));
}

void PrintResult(const Job& job, const JobResult& result) {
    if (result.range)
        Say(fmt::format("{}: min {}, max {}; {:.3f} ms, {:.4g} million samples a second",
                        job.Points() ? fmt::format("{} points in {}D", job.Points()->Count(), job.Points()->dimensions)
                                     : fmt::format("{}", fmt::join(job.Grid().size, "x")),
                        result.range->min, result.range->max, result.milliseconds,
                        result.samples / result.milliseconds / 1000));
    if (result.written.size() > 4)
        Say(fmt::format("Wrote {} files, {} to {}", result.written.size(), result.written.front(),
                        result.written.back()));
    else if (!result.written.empty())
        Say("Wrote " + Join(result.written));
    if (result.skipped > 0)
        Say(fmt::format("Kept {} that were already there", result.skipped));
}

/// Each tap is a job of its own, with its own range, and without the recipe's colours.
std::deque<Job> PlanJobs(const NoiseOptions& options, const NoiseOptions& asTyped, const RecipeFile& recipe) {
    std::deque<Job> jobs;
    jobs.emplace_back(options, recipe);
    for (const auto& [name, path] : options.taps) {
        NoiseOptions tap = options;
        std::tie(tap.map.palette, tap.map.shade, tap.map.range) =
            std::tie(asTyped.map.palette, asTyped.map.shade, asTyped.map.range);
        tap.show = name;
        tap.common.outputs = {path};
        tap.common.repeat = 1;
        if (std::count(options.common.outputs.begin(), options.common.outputs.end(), path) > 0)
            throw InputError(path + " is both an output and a tap; rename one");
        jobs.emplace_back(tap, recipe);
    }
    return jobs;
}

} // namespace

int NoiseCommand(const Arguments& typed) {
    Arguments arguments = typed;
    if (!arguments.empty() && arguments[0].starts_with('-') && !arguments[0].starts_with("--") &&
        arguments[0].find('(') != std::string::npos)
        arguments[0].insert(0, " "); // a recipe such as -perlin() is no flag
    Flags flags("gpgpu noise", "Generate procedural noise from a recipe.", noiseExamples);
    NoiseOptions options;
    options.Declare(flags);
    if (!flags.Parse(arguments))
        return Done;
    if (options.list) {
        ListEverything(options.common.json);
        return Done;
    }
    if (options.recipe.empty())
        throw InputError(
            "give a recipe, as in `gpgpu noise island` or `gpgpu noise 'fbm(perlin())'`; --list shows what there is");
    if (options.common.json || options.emitKernel == "-" ||
        std::count(options.common.outputs.begin(), options.common.outputs.end(), "-") > 0)
        ReserveStandardOutput();
    options.autoRange = flags.Given("--range") && !options.map.range;
    options.CheckCombination();
    if (!options.engine.empty())
        FitEngine(options);

    const RecipeFile recipe = RecipeFile::Load(options.recipe);
    const NoiseOptions asTyped = options;
    options.TakeDefaults(recipe.Settings());
    std::deque<Job> jobs = PlanJobs(options, asTyped, recipe);
    const Job& main = jobs.front();
    const bool writes = !options.common.outputs.empty() || !options.taps.empty() || !options.emitKernel.empty();
    if (main.Points() && !options.common.screenshot.empty())
        throw InputError("the viewer shows maps, not points; leave out --screenshot");
    const bool inViewer =
        (!options.common.screenshot.empty() || (!writes && !main.Points())) && options.common.WantsWindow();

    WarnOfIdleFlags(recipe.Graph(options.show), flags, options, inViewer);
    if (options.backend.empty() && options.common.device.choice.empty())
        NotePassedOver();
    const noise::GeneratorOptions generatorOptions = options.ForGenerator();
    noise::Generator generator(recipe.Graph(options.show), generatorOptions);
    Say("Computing on " + generator.Description());
    TryDriver(generatorOptions, generator.Description());
    if (!options.emitKernel.empty()) {
        WriteFile(options.emitKernel, main.KernelSource(generator));
        Say("Wrote " + options.emitKernel);
    }
    if (inViewer && RunViewer(options, recipe, generator) && !writes && !options.common.json)
        return Done;

    generator.SetSeed(options.common.seed); // the viewer has a slider for it
    JobResult result = jobs.front().Run(generator);
    WarnOfResult(recipe.Graph(options.show), flags, options, main, result, generatorOptions.backend);
    for (std::size_t i = 1; i < jobs.size(); i++)
        for (const std::string& path : jobs[i].Run(generator).written)
            result.written.push_back(path);
    PrintResult(main, result);
    if (options.common.json)
        Json::Object({{"recipe", recipe.name},
                      {"device", generator.Description()},
                      {"size", main.Grid().size},
                      {"step", main.Points() ? Json() : main.Grid().step},
                      {"seed", options.common.seed},
                      {"samples", static_cast<std::uint64_t>(result.samples)},
                      {"min", result.range ? result.range->min : Json()},
                      {"max", result.range ? result.range->max : Json()},
                      {"time_ms", result.milliseconds},
                      {"build_ms", result.buildMilliseconds},
                      {"repeat", options.common.repeat},
                      {"outputs", result.written}})
            .Print();
    return Done;
}

} // namespace gpgpu
