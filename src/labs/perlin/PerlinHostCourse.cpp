// The stages of GpuPerlinNoise::Run(), and those up to the launch.
#include "labs/perlin/PerlinLab.h"

#include "labs/perlin/PerlinHostResult.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

// Right kernels too, whose noise has one sign and its extremes in the first and the last pixel.
constexpr const char* raisedNoise =
    "#define perlin(p, s) (perlin(p, s) + 4 + 2 * ((col + row == 0) - (col + row == width + height - 2)))";
constexpr const char* loweredNoise =
    "#define perlin(p, s) (perlin(p, s) - 4 - 2 * ((col + row == 0) - (col + row == width + height - 2)))\n"
    // Its groups claim a little more than their pixels have, which shows where the range is taken from.
    "#define store_range(range, lows, highs) store_range((range) + (float2)(-0.125f, 0.125f), lows, highs)";

std::string SidesOf(const Event::Values& sizes) {
    return fmt::format("{} x {}", sizes[0], sizes[1]);
}

Verdict CheckPerlinBuffers(const HostRun& run) {
    if (run.Last(Event::Launches) == nullptr) {
        CheckCreatedBuffers(run, {512 * 512, 32 * 32, 32 * 32},
                            "There is a float for each of the 512 x 512 pixels, and a minimum and a maximum for each "
                            "of the 32 x 32 groups.");
        return {Verdict::Passed, "there is room for the pixels and for the groups' values"};
    }
    // Wrong sizes in the arguments or the launch are for their own stages, so this goes by the settings.
    const Event& launch = *run.All(Event::Launches).front();
    const auto side = [&](const std::string& name) {
        const std::size_t given = launch.Number("values " + name) >= 16 && launch.Number("values " + name) <= 4096
                                      ? launch.Size("values " + name)
                                      : 0;
        return given != 0 ? given : launch.Size("setting " + name);
    };
    const std::size_t pixels = side("width") * side("height");
    const Event::Values& group = launch.List("group");
    const bool ownGroup = group.size() == 3 && group[0] > 1 && group[1] > 1 && group[0] * group[1] <= 256;
    const std::size_t across = DivideUp(side("width"), ownGroup ? static_cast<std::size_t>(group[0]) : 16);
    const std::size_t down = DivideUp(side("height"), ownGroup ? static_cast<std::size_t>(group[1]) : 16);

    const std::size_t noiseBytes = launch.Size("bytes output_noise");
    if (noiseBytes != 0 && noiseBytes < 4 * pixels &&
        std::max(launch.Size("bytes workgroup_min"), launch.Size("bytes workgroup_max")) >= 4 * pixels)
        Reject(fmt::format("the buffer for `output_noise` has {} bytes, and needs {}", noiseBytes, 4 * pixels),
               "Another argument has a buffer of that size, so the buffers are passed in the wrong order.");
    CheckBufferSize(launch, "output_noise", pixels, "a float for each pixel");
    for (const char* name : {"workgroup_min", "workgroup_max"}) {
        const std::size_t bytes = launch.Size(std::string("bytes ") + name);
        const bool oneRow = bytes == 4 * across;
        if (bytes < 4 * across * down && (oneRow || (bytes == 4 * 256 && bytes != across * down)))
            Reject(fmt::format("the buffer for `{}` has room for {} floats, and there are {} x {} = {} groups", name,
                               bytes / 4, across, down, across * down),
                   oneRow ? "That is the number of groups along one side only."
                          : "That is the number of work-items in one group, and not the number of groups.");
        if (bytes == 4 * 256 && across * down == 1024)
            Reject(
                fmt::format(
                    "the buffer for `{}` has 1024 bytes, and needs 4096: a float for each of the 32 x 32 groups", name),
                "Either the size counts elements where it should count bytes, or it is for the 16 x 16 work-items of a "
                "group where it should be for the groups.");
        CheckBufferSize(launch, name, across * down,
                        fmt::format("a float for each of the {} x {} groups", across, down));
    }
    return {Verdict::Passed, "there is room for the pixels and for the groups' values"};
}

Verdict CheckPerlinArguments(HostBench& bench) {
    Verdict verdict = CheckArguments(bench, bench.DryRun());
    const Event* launch = bench.DryRun().Last(Event::Launches);
    for (std::size_t i = 0; launch != nullptr && i < perlinBuffers.size(); i++)
        if (const std::string first = perlinBuffers[i], second = perlinBuffers[(i + 1) % 3];
            launch->List("buffer " + first) == launch->List("buffer " + second))
            Reject(fmt::format("`{}` and `{}` are given the same buffer", first, second),
                   "Each needs one of its own, or one overwrites the other.");
    return verdict;
}

Verdict CheckPerlinLaunch(const HostRun& run) {
    const std::vector<const Event*> launches = run.All(Event::Launches);
    if (launches.empty())
        run.Missing("the kernel is not launched yet", "It needs one work-item for each pixel, in groups of 16 x 16.");
    const PictureShape shape(run);
    std::array<double, 2> reach{};
    for (const Event* launch : launches) {
        const Event::Values& items = launch->List("items");
        const Event::Values& group = launch->List("group");
        if (launch->Size("axes") == 1)
            RejectAt(launch, fmt::format("the launch has one dimension, of {} work-items", items[0]),
                     "The kernel takes its column and its row from two: give the global and the local size two numbers "
                     "each.");
        if (launch->Size("axes") == 0 || launch->Size("axes") > 3)
            run.RejectIfStopped();
        if (group.empty())
            RejectAt(launch, "the launch leaves the size of a group to the driver",
                     "The host then cannot know how many groups there are, and the kernel counts on 16 x 16: give that "
                     "as the local size.");
        if (group[0] * group[1] > 256)
            RejectAt(launch, fmt::format("the groups are {}, and the kernel has room for 16 x 16", SidesOf(group)),
                     group[0] * 16 == items[0]
                         ? "That is the number of groups. The local size is the number of work-items in one."
                         : "Give that as the local size.");
        for (std::size_t axis = 0; axis < 2; axis++)
            reach[axis] = std::max(reach[axis], launch->List("offset")[axis] + items[axis]);
    }
    const Event* launch = launches.front();
    const Event::Values& group = launch->List("group");
    const std::string facts = fmt::format("the launch has {} x {} work-items for {} x {} pixels", reach[0], reach[1],
                                          shape.columns, shape.rows);
    if (launch->List("offset")[0] + launch->List("offset")[1] > 0)
        RejectAt(launch, fmt::format("the launch starts at the offset {}", SidesOf(launch->List("offset"))),
                 "The order is offset, global size, local size, and the offset should be cl::NullRange.");
    if (reach[0] < static_cast<double>(shape.columns) || reach[1] < static_cast<double>(shape.rows))
        RejectAt(
            launch, facts,
            reach[0] * group[0] == static_cast<double>(shape.columns)
                ? "That is the number of groups. The global size counts all work-items: the groups times their size."
                : "Each pixel needs one, so round the number of groups up.");
    if (shape.groups * sizeof(float) >
            std::min(launch->Size("bytes workgroup_min"), launch->Size("bytes workgroup_max")) ||
        reach[0] >= 2.0 * static_cast<double>(shape.columns))
        RejectAt(launch, fmt::format("{}, which makes {} groups", facts, shape.groups),
                 "That is more than the picture needs, and each writes a minimum and a maximum. The global size is the "
                 "picture's, rounded up to whole groups.");
    if (run.Last(Event::Launched) == nullptr)
        run.RejectIfStopped();
    if (group[0] != 16 || group[1] != 16)
        return {Verdict::Remark,
                fmt::format("it covers the picture, but in groups of {}, and the handout's kernel counts on 16 x 16",
                            SidesOf(group))};
    return {Verdict::Passed, fmt::format("{} groups of 16 x 16", shape.groups)};
}

Verdict CheckRanges(HostBench& bench) {
    CheckRange(bench.Try());
    // A class may test the values itself, and give up on such odd ones.
    for (const char* variant : {raisedNoise, loweredNoise})
        if (const HostRun& run = bench.Try(variant);
            run.Last(Event::Shows) != nullptr && run.Last(Event::Launched) != nullptr)
            CheckRange(run);
    return {Verdict::Passed, "taken from the groups' values, whatever their sign"};
}

/// The handout allows 512 x 512 to be written in, so this is never a failure.
Verdict RemarkOnOtherSizes(HostBench& bench) {
    const std::vector<std::string> size = {"--size", "200x120"};
    if (!bench.Declares("width") || !bench.Declares("height"))
        return {Verdict::Remark, "the kernel has no `width` and `height`, so only 512 x 512 was tried"};
    try {
        const HostRun& dry = bench.Try("return;", size);
        CheckArguments(bench, dry);
        CheckPerlinBuffers(dry);
        CheckPerlinLaunch(dry);
        if (const PictureShape shape(dry); shape.columns == 512 && shape.rows == 512)
            return {Verdict::Remark, "the picture is always 512 x 512, so --size has no effect"};
        const HostRun& run = bench.Try("", size);
        CheckPerlinReading(run);
        CheckRange(run);
        CheckPngCall(run);
        CheckLevels(run);
    } catch (const WrongResult& wrong) {
        return {Verdict::Remark,
                fmt::format("the handout asks for 512 x 512 only, but with --size 200x120, {}", wrong.what())};
    }
    return {Verdict::Passed, "right at 200 x 120 too"};
}

bool DrewPicture(const HostRun& run) {
    const Event* result = run.Last(Event::Launched);
    const Event* shown = run.Last(Event::Shows);
    const Event* png = run.Last(Event::WritesPng);
    if (run.stop || result == nullptr || shown == nullptr || png == nullptr)
        return false;
    const PictureShape shape(run);
    return shape.groups > 0 && !result->List("values workgroup_min").empty() &&
           !result->List("values workgroup_max").empty() && shape.Pixels() > 0 &&
           std::min(shown->List("values").size(), png->List("values").size()) >= shape.Pixels();
}

} // namespace

HostCourse PerlinHostCourse(HostBench& bench) {
    return {PerlinLab::Offers(),
            {{"width", "((int)get_global_size(0))"},
             {"height", "((int)get_global_size(1))"},
             {"scale", "0.05f"},
             {"seed", "0u"}},
            {{"buffer sizes", {"clCreateBuffer"}, [&] { return CheckPerlinBuffers(bench.DryRun()); }},
             {"arguments", {"clCreateKernel", "clSetKernelArg"}, [&] { return CheckPerlinArguments(bench); }},
             {"launch", {"clEnqueueNDRangeKernel"}, [&] { return CheckPerlinLaunch(bench.DryRun()); }},
             {"buffer flags", {}, [&] { return CheckBufferFlags(bench); }},
             {"reading back",
              {"clEnqueueReadBuffer", "clEnqueueMapBuffer"},
              [&] { return CheckPerlinReading(bench.Try()); }},
             {"range", {}, [&] { return CheckRanges(bench); }},
             {"PNG",
              {},
              [&] {
                  return CheckPngCall(bench.Try()), Verdict{Verdict::Passed, "one byte for each pixel"};
              }},
             {"scaling and rounding",
              {},
              [&] {
                  return CheckLevels(bench.Try()), Verdict{Verdict::Passed, "every pixel has its nearest level"};
              }},
             {"other sizes", {}, [&] { return RemarkOnOtherSizes(bench); }}},
            [&] { return DrewPicture(bench.Try()); }};
}

} // namespace gpgpu
