#include "commands/Commands.h"

#include "cli/Console.h"
#include "labs/Labs.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <map>
#include <memory>
#include <string>
#include <utility>

namespace gpgpu {
namespace {

constexpr const char* overview = R"(An OpenCL teaching lab and noise engine.

  gpgpu KERNEL.cl [options]     run the lab whose entry point the file defines
  gpgpu devices                 list platforms and devices
  gpgpu new DIR                 write the starter kernels
  gpgpu check KERNEL.cl...      say whether a kernel is right, and if not, why
  gpgpu noise RECIPE [options]  generate noise
  gpgpu bench                   compare kernels, devices and schedulers
  gpgpu --version

Each command has a --help of its own. This one is for running a lab.)";

constexpr const char* labExamples = R"(Examples:
  gpgpu Addition.cl --count 1000 --headless
  gpgpu PerlinNoise.cl --size 1024x512 --improved -o terrain.png
  gpgpu ParticleSystemTuned.cl --particles 5000 --seconds 1 --headless -o splash.png -o splash.csv

In the window, R resets, S saves a PNG, H shows or hides the other keys, and Esc quits.
Exit status: 0 done; 1 a kernel's result is wrong; 2 bad usage or input, or a kernel that does not
compile; 3 no device, or a device or a write failed.)";

std::string HeadingOf(const std::string& lab) {
    return "The " + lab + " lab";
}

void ListAndSay(const Device& picked) {
    NotePassedOver();
    for (const Device& device : UsableDevices())
        Say(fmt::format("{} device {}: {} ({}, {})", device.index == picked.index ? "Using" : "Found", device.index,
                        device.name, device.type, device.platform));
}

} // namespace

int LabCommand(const Arguments& arguments) {
    Flags flags("gpgpu", overview, labExamples);
    std::string path;
    CommonOptions options;
    LabChoice choice;
    bool noGuards = false;
    flags.Positional("KERNEL.cl", "A kernel file, or the name of a shipped one", path);
    options.Declare(flags);
    choice.Declare(flags);
    flags.Switch("--no-guards", "No guard zones after the buffers, for running under Oclgrind", noGuards);
    std::map<std::string, std::unique_ptr<GpuApplication>> applications;
    for (const Lab& lab : Labs()) {
        flags.Group(HeadingOf(lab.name));
        (applications[lab.name] = lab.create())->DeclareFlags(flags);
    }
    if (!flags.Parse(arguments))
        return Done;
    if (path.empty())
        throw InputError("name a kernel file, as in `gpgpu PerlinNoise.cl`; `gpgpu --help` has the rest");
    if (options.json)
        ReserveStandardOutput();

    KernelSource source = LoadKernel(path);
    if (source.files.empty())
        Note("there is no " + path + " in this folder, so this runs the shipped one");
    GpuApplication& application = *applications[choice.Settle(source).name];
    for (const Lab& lab : Labs())
        if (const auto given = flags.GivenIn(HeadingOf(lab.name)); lab.name != choice.lab && !given.empty())
            throw InputError(
                fmt::format("{} is for the {} lab, and {} is for the {} lab", given[0], lab.name, path, choice.lab));
    platform::ExplainCrashes("error: a driver crashed before any kernel ran; try another device from `gpgpu "
                             "devices`, or a newer driver\n",
                             Failed);
    const Device device = PickDevice(options.device.choice, options.device.lanes);
    ListAndSay(device);

    application.seed = options.seed;
    application.guardBuffers = !noGuards;
    application.Open(device, std::move(source), choice.entry);
    application.Run(options);
    return Done;
}

} // namespace gpgpu
