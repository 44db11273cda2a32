#include "host/Workbench.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "compute/BuildLog.h"
#include "host/Exit.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gpgpu {

void Workbench::Open(const Device& chosen, KernelSource kernelSource, std::string entryPoint) {
    device = chosen;
    source = std::move(kernelSource);
    watcher.Follow(source.files);
    entry = std::move(entryPoint);
    context = cl::Context(device.handle);
    queue = cl::CommandQueue(context, device.handle);
    Build();
}

void Workbench::Equip(lab::GpuApplication& application) const {
    application.device = device.handle;
    application.context = context;
    application.queue = queue;
    application.program = program;
}

void Workbench::Build() {
    program = BuildWith("", "");
}

cl::Program Workbench::BuildWith(const std::string& before, const std::string& after) const {
    return BuildOther({source.name, before + source.text + after});
}

cl::Program Workbench::BuildOther(const KernelSource& other) const {
    // OpenCL has no portable option for more warnings, and the first two are off by default. The last says that a
    // vector is wider than the CPU's, which does no harm.
    constexpr const char* moreWarnings =
        "#ifdef __clang__\n#pragma clang diagnostic warning \"-Wuninitialized\"\n"
        "#pragma clang diagnostic warning \"-Wself-assign\"\n#if __has_warning(\"-Wpsabi\")\n"
        "#pragma clang diagnostic ignored \"-Wpsabi\"\n#endif\n#endif\n";
    return BuildProgram(context, device, {other.name, moreWarnings + Prologue() + other.text},
                        fmt::format("-DGPGPU_LANES={} {}", device.lanes, BuildOptions()));
}

std::string Workbench::Warnings() const {
    if (BuildLog(program, device).find("warning") == std::string::npos)
        return "";
    // A driver's cache may give the log of the same code under another name, or with other line numbers.
    const std::string unique = fmt::format("typedef int gpgpu_text_{};\n", std::hash<std::string>()(source.text));
    return ExplainWarnings(BuildLog(BuildWith(unique, ""), device), source.text);
}

cl::Kernel Workbench::EntryKernel() const {
    const std::vector<std::string> names = KernelNames(program);
    if (std::find(names.begin(), names.end(), entry) == names.end())
        throw InputError(fmt::format("{} has no `kernel void {}`{} Its kernels are: {}", source.name, entry,
                                     DidYouMean(entry, names).empty() ? "." : DidYouMean(entry, names),
                                     names.empty() ? "none" : Join(names)));
    return {program, entry.c_str()};
}

KernelSource LoadKernelToRun(const std::string& path) {
    KernelSource source = LoadKernel(path);
    if (source.files.empty())
        Note("there is no " + path + " in this folder, so this runs the shipped one");
    return source;
}

Device PickAndSay(const DeviceOptions& options) {
    platform::ExplainCrashes("error: a driver crashed before any kernel ran; try another device from `gpgpu "
                             "devices`, or a newer driver\n",
                             Failed);
    Device picked = PickDevice(options.choice, options.lanes);
    NotePassedOver();
    for (const Device& device : UsableDevices())
        Say(fmt::format("{} device {}: {} ({}, {})", device.index == picked.index ? "Using" : "Found", device.index,
                        device.name, device.type, device.platform));
    return picked;
}

void NotePassedOver() {
    for (const std::string& line : PassedOver())
        Note("passing over " + line);
}

std::string HeadingOf(const std::string& lab) {
    return "The " + lab + " lab";
}

void RefuseFlagsOf(const Flags& flags, const std::string& lab, const std::string& path, const std::string& chosen) {
    if (const auto given = flags.GivenIn(HeadingOf(lab)); lab != chosen && !given.empty())
        throw InputError(fmt::format("{} is for the {} lab, and {} is for the {} lab", given[0], lab, path, chosen));
}

bool KeepsInsteadOfFlat(const std::string& path, const std::vector<std::string>& named,
                        const std::function<bool()>& isFlat) {
    if (std::count(named.begin(), named.end(), path) > 0 || !IsFile(path) || !isFlat())
        return false;
    Say(fmt::format("Kept {0}, because the new picture is flat; -o {0} would replace it", path));
    return true;
}

} // namespace gpgpu
