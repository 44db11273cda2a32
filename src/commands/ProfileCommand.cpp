#include "commands/Commands.h"

#include "base/Text.h"
#include "check/Budgets.h"
#include "check/Journal.h"
#include "check/Simulator.h"
#include "cli/CommonOptions.h"
#include "cli/Console.h"
#include "commands/LabSetup.h"
#include "commands/ProgramArguments.h"
#include "files/AtomicFile.h"
#include "profile/Finisher.h"
#include "profile/ProfileReport.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

constexpr const char* profileSummary =
    R"(Count what a GPU would make of a kernel: sectors, bank conflicts, atomics and idle lanes, for each line.
It needs no GPU, but the simulator Oclgrind. A lab's kernel runs at a small size, unless its flags say otherwise:
4096 elements, 64x64 pixels, or one step of 256 particles (1024 for the tuned kernel). An exercise runs at the size of its budget.)";

constexpr const char* profileExamples =
    R"(After -- comes any OpenCL program. It keeps its own input and output, and the report goes to standard error.
Exit status: 0 done; 1 a kernel made an invalid access, or the program failed or launched none; 2 bad usage, or
a kernel that does not compile; 3 Oclgrind or the plugin is missing, or a write failed.

Examples:
  gpgpu profile PerlinNoise.cl
  gpgpu profile PerlinNoise.cl PerlinNoiseTuned.cl -o both.html
  gpgpu profile -o report.json -- ./transpose 1024)";

struct ProfileOptions {
    std::vector<std::string> files;
    std::vector<std::string> outputs;
    std::string warp = "32";
    bool exact = false;
    bool json = false;
    LabSetup lab;
    // For our own child processes.
    std::string worker;
    std::string finish;

    void Declare(Flags& flags) {
        flags.Positionals("KERNEL.cl", "Kernels of a lab or an exercise; or -- and then a program with its arguments",
                          files);
        flags.Value("-o,--output", "FILE", "A .json report, or a .html one with pictures; may be repeated",
                    [this](const std::string& path) { outputs.push_back(path); });
        flags.Switch("--json", "Print a lab's report as JSON", json);
        flags.Choice("--warp", {"32", "64"}, "The lanes in a warp (default 32)", warp);
        flags.Switch("--exact", "Count every work-group of a large launch, however long that takes", exact);
        lab.Declare(flags);
        flags.Group("");
        flags.Text("--worker", "FILE", "", worker);
        flags.Text("--finish", "FOLDER", "", finish);
    }
};

/// In the child, under Oclgrind.
void RunSmallLab(ProfileOptions& options, const Flags& flags) {
    const std::string otherwise = "A kernel that is for no lab needs a host program: `gpgpu profile -- ./PROGRAM`";
    const auto orElse = [&](const auto& step) -> decltype(auto) {
        try {
            return step();
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}\n{}", error.what(), otherwise));
        }
    };
    KernelSource source = options.lab.Load(options.worker);
    Harness& application = orElse([&]() -> Harness& { return options.lab.Choose(source, flags, options.worker); });
    application.guardBuffers = false;
    options.lab.Open(application, PickDevice("oclgrind", 1), std::move(source));
    orElse([&] { application.SetupSmall(flags); });
    ForgetLaunches(); // the trials of a stranger's arguments
    application.Compute();
    try {
        application.Check();
    } catch (const WrongResult& wrong) {
        if (options.lab.IsGuessed())
            throw InputError(
                fmt::format("it does not give that lab's results: {}\n{}. If it is for that lab, say so with --lab",
                            wrong.what(), otherwise));
        Warn(fmt::format("{}; `gpgpu check {}` can tell more", wrong.what(), options.worker));
    }
    if (options.lab.IsGuessed())
        Note("so it gets that lab's inputs. " + otherwise);
}

/// Returns the status to end with at once, if a kernel could not be run.
int ProfileLabs(ProfileReport& report, const Simulator& simulator, const ProfileOptions& options, Arguments arguments,
                std::vector<CheckResult>& budgets) {
    arguments.insert(arguments.begin(), {platform::OwnExecutable().string(), "profile", "--worker", ""});
    for (const std::string& file : options.files) {
        arguments[3] = file;
        const platform::Ending ending = simulator.Run(arguments, false); // a kernel may print
        if (ending.kind == platform::Ending::Kind::Crashed)
            throw DeviceError(fmt::format("Oclgrind crashed on {0}; `gpgpu check {0}` may tell why", file));
        if (ending.status != Done)
            return ending.status;
        report.Read(simulator.folder.path, options.files.size() > 1 ? file : "");
        report.subject +=
            (report.subject.empty() ? "" : " and ") + (file.empty() ? "the solution" : Path(file).filename().string());
        if (const course::ExercisePointer exercise = options.lab.Budgeted(file); exercise && options.warp == "32")
            budgets.push_back({exercise->name, JudgeBudgets(*exercise, simulator.Launches(), options.lab.Bound())});
    }
    return Done;
}

void ProfileProgram(ProfileReport& report, const Simulator& simulator, const std::vector<std::string>& program) {
    if (platform::IsTerminal(stderr))
        Note("its kernels run in a simulator, which is slow. Ctrl-C ends the program, and gives the report so far");
    const platform::Ending ending = simulator.Run(program, true);
    report.Read(simulator.folder.path, "");
    report.subject = CommandLine(program);
    report.exitStatus = ending.status;
    if (ending.kind == platform::Ending::Kind::Crashed)
        Warn("the program crashed; `gpgpu trace` may tell why");
    else if (ending.kind == platform::Ending::Kind::Exited && ending.status != 0)
        Warn(fmt::format("the program ended with status {}", ending.status));
    if (report.kernels.empty() && ending.kind == platform::Ending::Kind::Interrupted)
        Complain("the program was ended before a kernel had been counted");
    else if (report.kernels.empty())
        Complain(
            "no kernel ran to its end under Oclgrind, which is the only platform that the program sees; if it asks "
            "for a device by number or name, let it take the first");
}

} // namespace

int ProfileCommand(const Arguments& arguments) {
    Flags flags("gpgpu profile", profileSummary, profileExamples);
    ProfileOptions options;
    options.Declare(flags);
    const auto dashes = std::find(arguments.begin(), arguments.end(), "--");
    if (!flags.Parse({arguments.begin(), dashes}))
        return Done;
    if (!options.finish.empty())
        return FinishLaunch(options.finish), Done;
    if (flags.Given("--worker"))
        return RunSmallLab(options, flags), Done;

    const bool isProgram = dashes != arguments.end();
    if (!isProgram && options.files.empty() && options.lab.NamesExercise())
        options.files = {""}; // its solution
    const std::vector<std::string> program(dashes + (isProgram ? 1 : 0), arguments.end());
    if (isProgram ? program.empty() || !options.files.empty() : options.files.empty())
        throw InputError(
            "name a kernel, as in `gpgpu profile PerlinNoise.cl`, or else a program after --, as in `gpgpu "
            "profile -- ./transpose`");
    for (const std::string& file : options.files)
        if ((Extension(file).empty() && !file.empty() && !course::IsExerciseFolder(file)) || Extension(file) == ".py" ||
            Extension(file) == ".cpp")
            throw InputError(file +
                             " is no kernel file. A program goes after --, as in `gpgpu profile -- ./transpose`");
    for (const std::string& path : options.outputs) {
        CheckExtension(path, {".json", ".html"});
        CheckWritable(path);
    }
    if (isProgram) {
        if (options.json)
            throw InputError("the program keeps its standard output, so write the JSON to a file: -o report.json");
        options.lab.RefuseAll(flags, "is for a lab's kernel; a program's own flags go after its name");
        CheckStartable(program.front());
    }
    if (isProgram || options.json)
        ReserveStandardOutput();

    const Simulator simulator(
        {.warpSize = options.warp == "64" ? 64U : 32U, .exact = options.exact, .mayNotEnd = !isProgram});
    std::vector<CheckResult> budgets;
    ProfileReport report;
    report.keepsLaunches =
        options.json || std::any_of(options.outputs.begin(), options.outputs.end(),
                                    [](const std::string& path) { return Extension(path) == ".json"; });
    if (isProgram)
        ProfileProgram(report, simulator, program);
    else if (const int status = ProfileLabs(report, simulator, options, arguments, budgets); status != Done)
        return status;

    if (options.json)
        report.AsJson().Print();
    else
        report.Print();
    for (const auto& [name, verdict] : budgets)
        Say(fmt::format("{} the budget of {}: {}", verdict.status == Verdict::Passed ? "Within" : "Outside", name,
                        verdict.message.substr(0, verdict.message.find(". "))));
    for (const std::string& path : options.outputs) {
        if (Extension(path) == ".html" && report.kernels.empty())
            continue;
        WriteFile(path, Extension(path) == ".html" ? report.AsHtml() : report.AsJson().Text());
        Say("Wrote " + path);
    }
    return report.kernels.empty() || report.HasErrors() || report.exitStatus != 0 ? Wrong : Done;
}

} // namespace gpgpu
