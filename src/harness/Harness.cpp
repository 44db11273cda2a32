#include "harness/Harness.h"

#include "base/Strings.h"
#include "cli/Console.h"
#include "compute/CodeText.h"
#include "files/AtomicFile.h"
#include "harness/Signature.h"
#include "platform/Platform.h"
#include "view/FrameLoop.h"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

namespace gpgpu {
namespace {

Timings MedianOf(const std::vector<Timings>& runs) {
    Timings median;
    for (const auto part : {&Timings::upload, &Timings::kernel, &Timings::download}) {
        std::vector<double> times(runs.size());
        std::transform(runs.begin(), runs.end(), times.begin(), [&](const Timings& run) { return run.*part; });
        median.*part = Median(times);
    }
    return median;
}

} // namespace

cl::Buffer Harness::Allocate(const std::string& name, std::size_t bytes) {
    return guardBuffers ? guards.Allocate(context, queue, name, bytes, guardWords)
                        : cl::Buffer(context, CL_MEM_READ_WRITE, bytes);
}

const Vocabulary& Harness::Roles() const {
    static const Vocabulary none;
    return none;
}

void Harness::Bind() {
    const cl::Kernel entryKernel = EntryKernel();
    std::vector<Slot> slots =
        SlotsOf(entryKernel, source, queue, [this](const std::string& more) { return BuildWith("", more); });
    AssignByName(slots, Roles(), binds);
    BoundKernel kernel(entryKernel, queue, slots, Roles());
    if (std::all_of(slots.begin(), slots.end(),
                    [](const Slot& slot) { return slot.argumentBytes > 0 || slot.IsLocal(); }))
        TryRoles(kernel);
    const std::vector<std::string> tokens = TokensOf(source.text);
    AssignTheRest(kernel.slots, Roles(),
                  [&](const std::string& name) { return std::count(tokens.begin(), tokens.end(), name) == 1; });
    adapter.kernel = BoundKernel(entryKernel, queue, kernel.slots, Roles());
    boundProgram = program;
}

bool Harness::Adapt(lab::GpuApplication& lesson, std::vector<Offer> offers, Adapter::Launcher launch) {
    const bool isNew = boundProgram() != program();
    if (isNew)
        Bind();
    Equip(lesson);
    guards = {};
    adapter.offers = std::move(offers);
    adapter.launch = std::move(launch);
    adapter.allocate = [this](std::size_t bytes) { return Allocate("", bytes); };
    adapter.guards = &guards;
    return isNew;
}

cl::Program Harness::SwapPrologue(const std::string& prologue) {
    return std::exchange(program, BuildWith(prologue, ""));
}

std::optional<std::string> Harness::FindOverrun() const {
    const std::vector<Overrun> overruns = FindOverruns();
    return overruns.empty() ? std::nullopt : std::optional(overruns.front().buffer);
}

void Harness::NoteIfIgnored(const std::string& flag, bool heeds, const std::string& reason) const {
    if (!heeds)
        Note(fmt::format("{} means nothing to {}, which {}", flag, source.name, reason));
}

void Harness::ReportWarnings() const {
    if (const std::string warnings = Warnings(); !warnings.empty())
        Warn("the compiler suspects a mistake:\n" + warnings);
}

/// On a CPU device a kernel runs inside this process, and takes it along.
void Harness::BlameCrashesOnKernel() const {
    const std::string advice = Printable(Advice()) + '\n';
    platform::ExplainCrashes("error: the kernel crashed. It probably read or wrote out of bounds, outside a buffer or "
                             "an array: look at its indices." +
                                 advice,
                             Wrong);
}

void Harness::Check() {
    if (const auto buffer = FindOverrun())
        throw WrongResult(fmt::format("the kernel wrote out of bounds, past the end of {}", *buffer));
    Verify();
}

bool Harness::SaveUnlessFlat(const std::string& path) const {
    if (KeepsInsteadOfFlat(path, namedOutputs, [this] { return IsFlat(); }))
        return false;
    Save(path);
    Say("Wrote " + path);
    return true;
}

void Harness::SaveAll(const std::vector<std::string>& paths) {
    for (const std::string& path : paths)
        if (SaveUnlessFlat(path) && std::count(written.begin(), written.end(), path) == 0)
            written.push_back(path);
}

std::string Harness::Advice() const {
    const std::string file = source.files.empty() ? ReplaceAll(source.name, " (shipped)", "") : source.name;
    return fmt::format("\n`gpgpu check {}` can tell more", platform::QuoteForShell(file));
}

void Harness::Run(const CommonOptions& options) {
    try {
        RunAndShow(options);
        if (!Flaw().empty())
            throw WrongResult(Flaw());
    } catch (const WrongResult& wrong) {
        throw WrongResult(wrong.what() + Advice());
    } catch (const cl::Error& error) {
        if (IsBadAccess(error)) // what would be a crash on a CPU
            throw WrongResult(Describe(error) +
                              ". The kernel probably read or wrote out of bounds: look at its indices." + Advice());
        throw DeviceError(Describe(error) + (KernelMayCause(error) ? Advice() : ""));
    }
}

void Harness::RunAndShow(CommonOptions options) {
    namedOutputs = options.outputs;
    for (const std::string& path : options.outputs) {
        CheckExtension(path, Formats());
        CheckWritable(path);
    }
    ReportWarnings();
    Setup();
    if (const std::string roles = DescribeRoles(adapter.kernel.slots); !roles.empty())
        Note(roles);
    const std::vector<Slot>& slots = adapter.kernel.slots;
    for (const auto& bind : binds)
        NoteIfIgnored(
            "--bind " + bind.first,
            std::any_of(slots.begin(), slots.end(), [&](const Slot& slot) { return slot.name == bind.first; }),
            "has no argument of that name");
    const std::unique_ptr<Window> window =
        options.WantsWindow() ? Window::Open({"gpgpu: " + source.name, options.screenshot, !options.noPanel}) : nullptr;
    Plan(options, window && options.screenshot.empty());

    BlameCrashesOnKernel();
    std::vector<Timings> runs(options.repeat);
    std::generate(runs.begin(), runs.end(), [&] { return Compute(); });
    timings = MedianOf(runs);
    Check();

    Json report = Json::Object({{"kernel", source.name},
                                {"entry", entry},
                                {"device", device.name},
                                {"platform", device.platform},
                                {"seed", seed},
                                {"repeat", options.repeat},
                                {"upload_ms", timings.upload},
                                {"kernel_ms", timings.kernel},
                                {"download_ms", timings.download}});
    Summarize(report);
    if (!saveOnExit) {
        Say(fmt::format("Kernel {:.3f} ms; transfer {:.3f} ms to the device and {:.3f} ms back ({})", timings.kernel,
                        timings.upload, timings.download,
                        options.repeat > 1 ? fmt::format("medians of {} runs", options.repeat)
                                           : "a first run includes the driver's warm-up: try --repeat 5"));
        SaveAll(options.outputs);
    }
    if (window)
        ShowFrames(*window, options.outputs);
    if (saveOnExit)
        SaveAll(options.outputs);
    report.Add({{"outputs", written}});
    if (options.json)
        report.Print();
    platform::ExplainCrashes("error: a driver crashed while closing. The results were complete by then.\n", Failed);
}

void Harness::ShowFrames(Window& window, const std::vector<std::string>& outputs) {
    const auto png =
        std::find_if(outputs.begin(), outputs.end(), [](const std::string& path) { return Extension(path) == ".png"; });
    const auto describe = [&](Panel& panel) {
        panel.Heading(entry);
        panel.Text(fmt::format("{}\nFrame {:.1f} ms, kernel {:.2f} ms", device.name, window.FrameMilliseconds(),
                               timings.kernel));
    };
    const auto reload = [&] {
        Reload();
        Say("Rebuilt " + source.name);
        Show(window);
        if (saveOnRebuild)
            SaveAll(outputs);
    };
    const auto update = [&] {
        const bool changed = Update(window);
        if (changed)
            Show(window);
        return changed;
    };
    Show(window);
    RunFrames(window, watcher,
              {describe, [&] { return source.files; }, reload, update,
               [&] { SaveUnlessFlat(png != outputs.end() ? *png : PictureName()); }});
}

void Harness::Refresh() {
    Setup();
    timings = Compute();
}

/// If the new kernel does not build, or its result is wrong, the last good one takes over again.
void Harness::Reload() {
    const KernelSource lastSource = source;
    const cl::Program lastProgram = program;
    try {
        source = LoadKernel(source.files.front().string());
        Build();
        ReportWarnings();
        Refresh();
        Check();
    } catch (const Error&) {
        source = lastSource;
        program = lastProgram;
        Refresh();
        throw;
    }
}

} // namespace gpgpu
