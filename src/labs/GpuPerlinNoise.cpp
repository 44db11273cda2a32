#include "labs/GpuPerlinNoise.h"

#include "base/Random.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "files/Npy.h"
#include "files/Png.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace gpgpu {
namespace {

const std::vector<Offer> perlinOffers = {{"output_noise", {"float*"}},  {"workgroup_min", {"float*"}},
                                         {"workgroup_max", {"float*"}}, {"width", {"int", "uint"}},
                                         {"height", {"int", "uint"}},   {"scale", {"float"}},
                                         {"seed", {"uint", "int"}}};

constexpr std::size_t handoutSide = 512;
constexpr std::size_t stripRows = 32;            // STRIP_ROWS in PerlinNoiseTuned.cl
constexpr std::size_t pixelsPerLaunch = 1 << 23; // Windows resets a GPU that is busy for 2 s
constexpr std::size_t maxPixels = 1 << 28;

} // namespace

void GpuPerlinNoise::DeclareFlags(Flags& flags) {
    flags.Value("--size", "WxH", "In pixels (default 512x512)", [this](const std::string& text) {
        const std::vector<std::int64_t> sides = SizeList(text, 2, 2, 1e6);
        width = sides[0];
        height = sides[1];
        if (width * height > maxPixels)
            throw InputError("the lab stops at 16384x16384 pixels or their equal; `gpgpu noise` streams larger maps");
    });
    flags.Number("--scale", "Lattice cells for each pixel (default 0.05)", scale, {1e-9, 1000});
    flags.Choice("--hash", {"integer", "sine"}, "pseudo_rand; integer gives the same picture on every vendor", hash);
    flags.Switch("--improved", "The quintic fade and the 2002 gradient set", improved);
}

std::string GpuPerlinNoise::BuildOptions() const {
    return std::string(hash == "sine" ? "-DSINE_HASH " : "") + (improved ? "-DIMPROVED" : "");
}

void GpuPerlinNoise::ChooseGroup() {
    const bool tuned = entry == tunedEntry;
    itemPixels = {tuned ? static_cast<std::size_t>(device.lanes) : 1, tuned ? stripRows : 1};
    group = {tuned && device.lanes == 1 ? 64U : 16U, tuned ? 1U : 16U};

    const std::size_t limit = LargestGroup(kernel, device);
    anyGroupSize = source.Mentions("ANY_GROUP_SIZE");
    if (anyGroupSize) {
        group[0] = GroupSize(kernel, device, group[0]);
        group[1] = std::min({group[1], limit / group[0], device.handle.getInfo<CL_DEVICE_MAX_WORK_ITEM_SIZES>()[1]});
    } else if (limit < group[0] * group[1]) {
        std::string others;
        for (const Device& other : UsableDevices())
            if (other.index != device.index && other.takesSquareGroups)
                others += fmt::format("--device {} ({}) would do. ", other.index, other.name);
        throw DeviceError(
            fmt::format("this kernel needs work-groups of 16 x 16 = 256, and the limit on {} is {}. {}A kernel "
                        "that works with any group size says so with `#define ANY_GROUP_SIZE`",
                        device.name, limit, others.empty() ? "No other device here allows more. " : others));
    }
    groups = {DivideUp(width, group[0] * itemPixels[0]), DivideUp(height, group[1] * itemPixels[1])};
}

void GpuPerlinNoise::Setup() {
    kernel = NamedKernel(EntryKernel(), perlinOffers);
    ChooseGroup();
    // A kernel that is not told the size takes it from the launch, or has the handout's written into it.
    if (!kernel.Declares("width") &&
        (width % 16 != 0 || height % 16 != 0 || (width != handoutSide && source.Mentions("512"))))
        throw InputError(
            fmt::format("{} has no `width` and `height` arguments, so it cannot draw {}x{}; declare them, or "
                        "use --size 512x512",
                        entry, width, height));
    CheckFits(device, width * height, sizeof(float), 1, "pixels");

    noiseBuffer = Allocate("output_noise", width * height * sizeof(float));
    minBuffer = Allocate("workgroup_min", groups[0] * groups[1] * sizeof(float));
    maxBuffer = Allocate("workgroup_max", groups[0] * groups[1] * sizeof(float));
    kernel.Set("output_noise", noiseBuffer);
    kernel.Set("workgroup_min", minBuffer);
    kernel.Set("workgroup_max", maxBuffer);
    kernel.Set("width", static_cast<cl_int>(width));
    kernel.Set("height", static_cast<cl_int>(height));

    // The results start as NaN, so that whatever the kernel leaves out shows.
    noise.assign(width * height, NAN);
    groupMinima.assign(groups[0] * groups[1], NAN);
    groupMaxima = groupMinima;
    queue.enqueueWriteBuffer(noiseBuffer, CL_TRUE, 0, noise.size() * sizeof(float), noise.data());
    queue.enqueueWriteBuffer(minBuffer, CL_TRUE, 0, groupMinima.size() * sizeof(float), groupMinima.data());
    queue.enqueueWriteBuffer(maxBuffer, CL_TRUE, 0, groupMaxima.size() * sizeof(float), groupMaxima.data());
}

/// One launch, or for a large picture one for each band of it.
void GpuPerlinNoise::Launch() {
    const std::size_t pixelsInGroupRow = width * group[1] * itemPixels[1];
    const std::size_t band = anyGroupSize ? DivideUp(pixelsPerLaunch, pixelsInGroupRow) : groups[1];
    for (std::size_t first = 0; first < groups[1]; first += band) {
        const cl::NDRange offset(0, first * group[1]);
        const cl::NDRange items(groups[0] * group[0], std::min(band, groups[1] - first) * group[1]);
        queue.enqueueNDRangeKernel(kernel, offset, items, cl::NDRange(group[0], group[1]));
        queue.finish();
    }
}

Timings GpuPerlinNoise::Compute() {
    kernel.Set("scale", scale);
    kernel.Set("seed", static_cast<cl_uint>(seed ^ Mix64(seed >> 32))); // the high half counts too

    Timings times;
    Stopwatch stopwatch;
    Launch();
    times.kernel = stopwatch.Lap();

    queue.enqueueReadBuffer(noiseBuffer, CL_TRUE, 0, noise.size() * sizeof(float), noise.data());
    queue.enqueueReadBuffer(minBuffer, CL_TRUE, 0, groupMinima.size() * sizeof(float), groupMinima.data());
    queue.enqueueReadBuffer(maxBuffer, CL_TRUE, 0, groupMaxima.size() * sizeof(float), groupMaxima.data());
    // Groups cannot wait for each other, so the last step of the reduction is the host's.
    lowest = *std::min_element(groupMinima.begin(), groupMinima.end());
    highest = *std::max_element(groupMaxima.begin(), groupMaxima.end());
    times.download = stopwatch.Lap();

    if (!std::isfinite(lowest) || !std::isfinite(highest)) {
        Warn("the kernel gave no workgroup_min and workgroup_max, so the host finds the range itself");
        lowest = *std::min_element(noise.begin(), noise.end());
        highest = *std::max_element(noise.begin(), noise.end());
    }
    return times;
}

void GpuPerlinNoise::Verify() const {
    for (std::size_t i = 0; i < noise.size(); i++)
        if (!std::isfinite(noise[i]))
            throw WrongResult(
                fmt::format("the first NaN or infinity is at pixel (col {}, row {}): the kernel computed it, or "
                            "never wrote that pixel",
                            i % width, i / width));
}

void GpuPerlinNoise::Summarize(Json& report) const {
    Say(fmt::format("{}x{} pixels from {} to {}, in groups of {}x{}", width, height, lowest, highest, group[0],
                    group[1]));
    const auto [least, most] = std::minmax_element(noise.begin(), noise.end());
    if (*least != lowest || *most != highest)
        Warn(fmt::format("the pixels really run from {} to {}; `gpgpu check` can tell what the reduction does wrong",
                         *least, *most));
    if (scale == std::round(scale))
        Warn("Perlin noise is 0 at whole numbers, which is all that this scale samples; try --scale 0.05");
    if (lowest == highest)
        Warn("all values are equal, so the picture is mid-grey");
    report.Add({{"lab", "perlin"}, {"width", width}, {"height", height}, {"min", lowest}, {"max", highest}});
}

void GpuPerlinNoise::Plan(CommonOptions& options, bool /*inWindow*/) {
    if (options.outputs.empty() && options.screenshot.empty())
        options.outputs.push_back(PictureName());
    saveOnRebuild = true;
    atStart = {scale, seed, improved};
}

Image GpuPerlinNoise::Picture() const {
    Image image(width, height, 1);
    Quantize(noise, lowest, highest, image.pixels);
    return image;
}

bool GpuPerlinNoise::IsFlat() const {
    const Image image = Picture();
    return std::equal(image.pixels.begin() + 1, image.pixels.end(), image.pixels.begin());
}

void GpuPerlinNoise::Save(const std::string& path) const {
    if (Extension(path) == ".npy")
        WriteNpy(path, {height, width}, noise);
    else
        WritePng(path, Picture());
}

void GpuPerlinNoise::Show(Window& window) const {
    // Hills about as high as a cell is wide look natural at any scale.
    const float relief = std::min(0.3F, 1.2F / (scale * static_cast<float>(std::max(width, height))));
    window.Show(HeightField{noise, width, height, lowest, highest, &palette, Projection::Terrain, relief});
}

bool GpuPerlinNoise::Update(Window& window) {
    Panel& panel = window.GetPanel();
    const bool wasImproved = improved;
    bool changed = panel.Slider("scale", scale, 0.002F, 0.5F);
    changed |= panel.Seed(seed);
    changed |= panel.Checkbox("improved", improved);
    if (window.GetInput().Pressed('R')) {
        std::tie(scale, seed, improved) = std::tie(atStart.scale, atStart.seed, atStart.improved);
        changed = true;
    }
    if (improved != wasImproved)
        Build(); // a -D option, so it takes a new program
    if (changed)
        Refresh();
    return changed;
}

} // namespace gpgpu
