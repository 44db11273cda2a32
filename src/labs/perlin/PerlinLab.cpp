#include "labs/perlin/PerlinLab.h"

#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "files/Npy.h"
#include "files/Png.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t handoutSide = 512;
constexpr std::size_t stripRows = 32;            // STRIP_ROWS in PerlinNoiseTuned.cl
constexpr std::size_t pixelsPerLaunch = 1 << 23; // Windows resets a GPU that is busy for 2 s

} // namespace

void PerlinLab::ChooseGroup() {
    const bool tuned = entry == tunedEntry;
    itemPixels = {tuned ? static_cast<std::size_t>(device.lanes) : 1, tuned ? stripRows : 1};
    group = tuned ? std::array<std::size_t, 2>{device.lanes == 1 ? 64U : 16U, 1} : HandoutGroup(Kernel());
    flatLaunch = !tuned && IsFlatLaunch();

    const std::size_t limit = LargestGroup(adapter.kernel, device);
    anyGroupSize = source.Mentions("ANY_GROUP_SIZE") && !flatLaunch && Kernel().RequiredGroup()[0] == 0;
    if (anyGroupSize) {
        group[0] = GroupSize(adapter.kernel, device, group[0]);
        group[1] = std::min({group[1], limit / group[0], device.handle.getInfo<CL_DEVICE_MAX_WORK_ITEM_SIZES>()[1]});
    } else if (limit < group[0] * group[1]) {
        std::string others;
        for (const Device& other : UsableDevices())
            if (other.index != device.index && other.takesSquareGroups)
                others += fmt::format("--device {} ({}) would do. ", other.index, other.name);
        throw DeviceError(
            fmt::format("this kernel needs work-groups of {} x {} = {}, and the limit on {} is {}. {}A kernel "
                        "that works with any group size says so with `#define ANY_GROUP_SIZE`",
                        group[0], group[1], group[0] * group[1], device.name, limit,
                        others.empty() ? "No other device here allows more. " : others));
    }
    lesson.groupHeight = flatLaunch ? std::min<std::size_t>(group[0], 16) : group[1] * itemPixels[1];
    lesson.groupWidth = flatLaunch ? group[0] / lesson.groupHeight : group[0] * itemPixels[0];
}

void PerlinLab::Setup() {
    if (Adapt(lesson, Offers(), [this](const trace::Launch& asked) { Launch(asked); }) || lesson.outputNoise.empty())
        ChooseGroup();
    // A kernel that is not told the size takes it from the launch, or has the handout's written into it.
    if (!TakesSize() && (width % 16 != 0 || height % 16 != 0 || (width != handoutSide && source.Mentions("512"))))
        throw InputError(
            fmt::format("{} has no `width` and `height` arguments, so it cannot draw {}x{}; declare them, or "
                        "use --size 512x512",
                        entry, width, height));
    if (Declares("side") && !Declares("height") && width != height)
        throw InputError(fmt::format("{} has one argument for both sides, so its picture must be square", entry));
    CheckFits(device, width * height, sizeof(float), 1, "pixels");

    Apply(lesson, seed);
    adapter([&] { lesson.Allocate(); });
    groups = {lesson.groupsAcross, lesson.groupsDown};

    // The results start as NaN, so that whatever the kernel leaves out shows.
    for (const auto& [buffer, values] : {std::pair{&lesson.noiseBuffer, &lesson.outputNoise},
                                         {&lesson.minBuffer, &lesson.groupMinima},
                                         {&lesson.maxBuffer, &lesson.groupMaxima}}) {
        std::fill(values->begin(), values->end(), blank);
        queue.enqueueWriteBuffer(*buffer, CL_TRUE, 0, values->size() * sizeof(float), values->data());
    }
}

void PerlinLab::SetupSmall(const Flags& flags) {
    constexpr std::size_t side = 64;
    Setup();
    if (flags.Given("--size"))
        return;
    if (TakesSize())
        width = height = side;
    else // it may have the handout's size written into it, so only a corner of that is launched
        blank = 0;
    Setup();
    groups = {std::min(groups[0], DivideUp(side, lesson.groupWidth)),
              std::min(groups[1], DivideUp(side, lesson.groupHeight))};
}

/// The class asks for a work-item for each pixel. A tuned kernel's work-items take several, and a large picture is
/// launched in bands.
void PerlinLab::Launch(const trace::Launch& asked) {
    const std::size_t across = std::min(groups[0], asked.items[0] / lesson.groupWidth);
    const std::size_t down = std::min(groups[1], asked.items[1] / lesson.groupHeight);
    adapter.kernel.Commit(group[0] * group[1]);
    if (flatLaunch || turnedLaunch) {
        const cl::NDRange items =
            flatLaunch ? cl::NDRange(across * down * group[0], 1) : cl::NDRange(down * group[1], across * group[0]);
        queue.enqueueNDRangeKernel(adapter.kernel, cl::NullRange, items, cl::NDRange(group[0], group[1]));
        queue.finish();
        return;
    }
    const std::size_t band = anyGroupSize ? DivideUp(pixelsPerLaunch, width * lesson.groupHeight) : down;
    for (std::size_t first = 0; first < down; first += band) {
        const cl::NDRange offset(0, first * group[1]);
        const cl::NDRange items(across * group[0], std::min(band, down - first) * group[1]);
        queue.enqueueNDRangeKernel(adapter.kernel, offset, items, cl::NDRange(group[0], group[1]));
        queue.finish();
    }
}

Timings PerlinLab::Compute() {
    Apply(lesson, seed);
    adapter([&] { lesson.SetArguments(); });

    Timings times;
    Stopwatch stopwatch;
    adapter([&] { lesson.Launch(); });
    times.kernel = stopwatch.Lap();
    lesson.ReadBack();
    lesson.FindRange();
    times.download = stopwatch.Lap();

    if (!std::isfinite(lesson.lowest) || !std::isfinite(lesson.highest)) {
        Warn("the kernel gave no workgroup_min and workgroup_max, so the host finds the range itself");
        lesson.lowest = *std::min_element(lesson.outputNoise.begin(), lesson.outputNoise.end());
        lesson.highest = *std::max_element(lesson.outputNoise.begin(), lesson.outputNoise.end());
    }
    return times;
}

void PerlinLab::Verify() const {
    for (std::size_t i = 0; i < lesson.outputNoise.size(); i++)
        if (!std::isfinite(lesson.outputNoise[i]))
            throw WrongResult(
                fmt::format("the first NaN or infinity is at pixel (col {}, row {}): the kernel computed it, or "
                            "never wrote that pixel",
                            i % width, i / width));
}

void PerlinLab::Summarize(Json& report) const {
    Say(fmt::format("{}x{} pixels from {} to {}, in groups of {}x{}", width, height, lesson.lowest, lesson.highest,
                    group[0], group[1]));
    const auto [least, most] = std::minmax_element(lesson.outputNoise.begin(), lesson.outputNoise.end());
    if (*least != lesson.lowest || *most != lesson.highest)
        Warn(fmt::format("the pixels really run from {} to {}; `gpgpu check` can tell what the reduction does wrong",
                         *least, *most));
    if (scale == std::round(scale))
        Warn("Perlin noise is 0 at whole numbers, which is all that this scale samples; try --scale 0.05");
    if (lesson.lowest == lesson.highest)
        Warn("all values are equal, so the picture is mid-grey");
    report.Add(
        {{"lab", "perlin"}, {"width", width}, {"height", height}, {"min", lesson.lowest}, {"max", lesson.highest}});
}

void PerlinLab::Plan(CommonOptions& options, bool /*inWindow*/) {
    if (options.outputs.empty() && options.screenshot.empty())
        options.outputs.push_back(PictureName());
    saveOnRebuild = true;
    NoteIfIgnored("--improved", !improved || source.Mentions("IMPROVED"), "does not test the macro IMPROVED");
    NoteIfIgnored("--hash sine", hash != "sine" || source.Mentions("SINE_HASH"), "does not test the macro SINE_HASH");
    NoteIfIgnored("--hash integer", hash != "integer" || source.Mentions("SINE_HASH"), "has a hash of its own");
    NoteIfIgnored("--scale", scale == PerlinControls().scale || TakesScale(), "has no argument for the scale");
    NoteIfIgnored("--seed", seed == 0 || Declares("seed"), "has no argument for a seed");
}

bool PerlinLab::IsFlat() const {
    return IsOfOneShade(lesson.Pixels());
}

void PerlinLab::Save(const std::string& path) const {
    if (Extension(path) == ".npy")
        WriteNpy(path, {height, width}, lesson.outputNoise);
    else
        WritePng(path, Image(width, height, 1, lesson.Pixels()));
}

void PerlinLab::Show(Window& window) const {
    ShowTerrain(window, lesson.outputNoise, width, height, lesson.lowest, lesson.highest);
}

bool PerlinLab::Update(Window& window) {
    const Change change = Tune(window, seed);
    if (change == Change::Build)
        Build();
    if (change != Change::None)
        Refresh();
    return change != Change::None;
}

} // namespace gpgpu
