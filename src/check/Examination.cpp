#include "check/Examination.h"

#include "base/Shipped.h"
#include "base/Text.h"
#include "check/Budgets.h"
#include "check/OclgrindLog.h"
#include "check/Simulator.h"
#include "compute/CodeText.h"
#include "files/AtomicFile.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gpgpu {
namespace {

using Ending = platform::Ending::Kind;

/// What fails if a kernel crashes while its arguments are tried.
constexpr const char* trialStage = "trial run";
constexpr int maxMishaps = 3;
constexpr double secondsForSolution = 30;

std::string SolutionFor(const std::string& lab) {
    for (const Lab& known : Labs())
        if (known.name == lab && !known.solution.empty())
            return known.solution;
    return "Addition.cl";
}

} // namespace

Examination::Examination(std::string file, CheckOptions options)
    : file(std::move(file)), options(std::move(options)), secondsGiven(this->options.timeout) {}

Journal Examination::RunStages() {
    std::optional<Mishap> mishap = Attempt();
    for (int count = 1; mishap; count++) {
        RuleOutDriver(*mishap);
        if (mishap->kind == Mishap::Crash || mishap->kind == Mishap::Fault) {
            // The stage has no result yet, so it runs again. A wrong kernel will fail there again.
            const Mishap first = *mishap;
            mishap = Attempt();
            if (!mishap || mishap->stage != first.stage) {
                unexplained = first.seen;
                continue;
            }
            mishap = first; // the second try may only have run out of time
        }
        Journal::Append(folder / "stages", {mishap->stage, {Verdict::Failed, mishap->verdict}});
        if (mishap->kind == Mishap::Timeout || mishap->stage == buildStage || mishap->stage == trialStage ||
            count >= maxMishaps)
            break;
        mishap = Attempt();
    }
    return Journal::Read(folder / "stages");
}

/// Runs the stages that have no result yet.
std::optional<Examination::Mishap> Examination::Attempt() {
    const Ending ending = RunChild({}, folder / "stages", options.device.choice, false);
    const Journal journal = Journal::Read(folder / "stages");
    if (!journal.deviceError.empty())
        throw DeviceError(journal.deviceError);
    if (!journal.exerciseError.empty())
        throw InputError("the exercise itself is faulty: " + journal.exerciseError);
    if (journal.finished)
        return std::nullopt;
    if (journal.running == referenceStage && ending != Ending::TimedOut)
        throw InputError(fmt::format("the reference kernel of {} crashed; look at its indices", journal.lab));
    if (journal.running == referenceStage)
        throw DeviceError(fmt::format("the reference kernel of {} had no result after {:g} s. Either a loop in it "
                                      "never ends, or this machine needs a longer --timeout",
                                      journal.lab, options.timeout));

    const std::string stage = journal.running.empty()        ? buildStage
                              : journal.running == bindStage ? trialStage
                                                             : journal.running;
    const bool built = journal.StatusOf(buildStage) == Verdict::Passed;
    if (journal.badAccess)
        return Mishap{Mishap::BadAccess, stage, journal.fault,
                      journal.fault + ". The kernel read or wrote out of bounds: look at its indices."};
    if (!journal.fault.empty())
        return Mishap{Mishap::Fault, stage, journal.fault,
                      journal.fault + ". A right kernel runs on this device, so the driver is not the cause."};
    if (ending == Ending::TimedOut)
        return Mishap{
            Mishap::Timeout, stage, fmt::format("there was no result after {:g} s", options.timeout),
            built ? fmt::format("it timed out after {:g} s. Either a loop never ends, or work-items wait at a barrier "
                                "that others never reach, or this machine needs a longer --timeout.",
                                options.timeout)
                  : fmt::format("it timed out: the kernel was still being compiled after {:g} s; raise --timeout",
                                options.timeout)};
    return Mishap{Mishap::Crash, stage, built ? "the run crashed" : "the driver crashed before any kernel ran",
                  built ? "the kernel crashed. It probably read or wrote out of bounds, far outside a buffer or an "
                          "array, or some work-items skipped a barrier."
                        : "the driver's compiler crashed on this kernel, although it builds others. Take out recursion "
                          "and goto, or try another --device."};
}

/// Puts a kernel that is known to be right through the same stages. Its time is not taken from the student's.
void Examination::RuleOutDriver(const Mishap& mishap) {
    if (std::exchange(driverWorks, true))
        return;
    const Path solution = folder / "Solution.cl";
    WriteFile(solution, *FindShipped("kernels/" + SolutionFor(Journal::Read(folder / "stages").lab)));
    Examination control(solution.string(), {options.device, {}, std::max(options.timeout, secondsForSolution)});
    if (control.Attempt())
        throw DeviceError(mishap.seen + ".\nA kernel that is known to be right fails here too, so the driver is the "
                                        "cause; try another device from `gpgpu devices`, or a newer driver");
    secondsGiven += control.stopwatch.Milliseconds() / 1000;
}

bool Examination::FindTimeForOclgrind() {
    try {
        if (SecondsLeft() <= 0 && LoadKernel(file).Mentions("barrier"))
            secondsGiven += std::min(options.timeout, 8.0) - SecondsLeft();
    } catch (const InputError&) { // it has changed since
    }
    return SecondsLeft() > 0;
}

std::string Examination::RunSmallCase(const char* search) {
    const Path log = folder / "oclgrind";
    RunChild({platform::FindProgram("oclgrind").string(), search, "--build-options", asWritten, "--max-errors", "5000",
              "--log", log.string()},
             folder / "small", "oclgrind", true);
    return IsFile(log) ? ReadBytes(log, 1 << 28) : "";
}

std::string Examination::FindUninitialized() {
    // It takes a vector that is put together from parts for uninitialised.
    for (const std::string& word : TokensOf(LoadKernel(file).text))
        if (const trace::Type type(word);
            type.bytes > type.scalarBytes && type.scalar != "int" && type.scalar != "uchar")
            return "";
    return CauseFromUninitialized(RunSmallCase("--uninitialized"));
}

Verdict Examination::RunOclgrind() {
    const std::string unchecked = ", so data races, missing or divergent barriers and stray reads went unchecked";
    if (options.noOclgrind || platform::FindProgram("oclgrind").empty())
        return {Verdict::Unchecked,
                (options.noOclgrind ? "Oclgrind was left out" : "Oclgrind is not installed") + unchecked};
    const std::string text = RunSmallCase("--data-races");
    const Journal journal = Journal::Read(folder / "small");
    Verdict verdict = JudgeOclgrindLog(text, journal.racesAllowed);
    const bool ran = journal.finished && journal.StatusOf(bindStage) == Verdict::Passed &&
                     text.find("FATAL ERROR") == std::string::npos;
    if (!ran && (verdict.status != Verdict::Failed || journal.lab == "particles"))
        return {Verdict::Unchecked, "Oclgrind could not run this kernel to its end in the time given" + unchecked};
    return verdict;
}

Verdict Examination::CountBudgets(const course::Exercise& exercise) const {
    const std::string unchecked = "the budget was not counted, and is part of passing: ";
    if (options.noOclgrind)
        return {Verdict::Unchecked, unchecked + "Oclgrind was left out"};
    std::optional<Simulator> simulator;
    try {
        simulator.emplace(warp::Settings{.mayNotEnd = true});
    } catch (const DeviceError& error) {
        const std::string reason = error.what();
        return {Verdict::Unchecked, unchecked + reason.substr(0, reason.find(".\n"))};
    }
    std::vector<std::string> command = {platform::OwnExecutable().string(), "profile", "--worker", file};
    for (const std::string& flag : options.choice.AsFlags())
        command.push_back(flag);
    // The profiler bounds its own work, by counting and not by the clock.
    const platform::Ending ending = simulator->RunQuietly(command, 120 + options.timeout);
    const std::vector<warp::Profile> launches = simulator->Launches();
    if (ending.kind != Ending::Exited || ending.status != Done || launches.empty() ||
        std::any_of(launches.begin(), launches.end(),
                    [](const warp::Profile& launch) { return launch.errorCount > 0; }))
        return {Verdict::Unchecked, unchecked + "Oclgrind could not run this kernel; `gpgpu profile` says why"};
    return JudgeBudgets(exercise, launches, options.choice.binds);
}

std::string Examination::Picture() const {
    return IsFile(folder / "stages.png") ? ReadBytes(folder / "stages.png", 1 << 26) : "";
}

Ending Examination::RunChild(std::vector<std::string> command, const Path& journal, const std::string& device,
                             bool smallCase) {
    command.insert(command.end(), {platform::OwnExecutable().string(), "check", "--journal", journal.string()});
    if (smallCase)
        command.emplace_back("--small-case");
    CheckOptions onDevice = options;
    onDevice.device.choice = device;
    for (const std::string& flag : onDevice.AsFlags())
        command.push_back(flag);
    for (const std::string& bind : smallCase ? Journal::Read(folder / "stages").binds : std::vector<std::string>())
        command.insert(command.end(), {"--bind", bind});
    command.insert(command.end(), {"--", file});
    return platform::RunProgram(command, std::max(SecondsLeft(), 0.0)).kind;
}

} // namespace gpgpu
