#include "check/Checker.h"

#include "base/Strings.h"
#include "check/Examination.h"
#include "check/OclgrindLog.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gpgpu {
namespace {

/// A kernel with a divergent barrier may do anything, so what a model makes of its results is no evidence.
void WithdrawCauses(FileReport& report, const std::vector<std::string>& stages) {
    for (auto& [name, verdict] : report.checks)
        if (verdict.status == Verdict::Failed && std::count(stages.begin(), stages.end(), name) > 0)
            verdict.message =
                verdict.message.substr(0, verdict.message.find(". ")) + ". The divergent barrier below can cause this.";
}

/// A faulty exercise file is no verdict on the kernel, so its error comes from here and not from a child.
course::ExercisePointer ExerciseOf(const std::string& file, LabChoice choice) {
    KernelSource source;
    try {
        source = LoadKernel(file);
    } catch (const InputError&) { // its check says so
        return nullptr;
    }
    return choice.FindExercise(source);
}

/// For a wrong result that neither a model nor a shape explains.
void AskOclgrindForCause(FileReport& report, Examination& examination) {
    const auto& [last, ofOclgrind] = report.checks.back();
    for (CheckResult& check : report.checks)
        for (const char* vague : {unknownCause, unsteadyCause}) {
            if (last != memoryStage || check.verdict.message.find(vague) == std::string::npos)
                continue;
            const std::string cause = ofOclgrind.status == Verdict::Failed ? "What Oclgrind found below can cause this."
                                      : ofOclgrind.status == Verdict::Passed ? examination.FindUninitialized()
                                                                             : "";
            check.verdict.message = ReplaceAll(check.verdict.message, vague, cause.empty() ? vague : cause);
        }
}

/// The last of an exercise's checks, for an answer that is right.
void AddBudget(FileReport& report, const course::Exercise& exercise, const Examination& examination) {
    const bool hasBudget = !exercise.budgets.empty();
    if (report.FirstFailure() != nullptr) {
        if (hasBudget)
            report.waiting.emplace_back(budgetStage);
    } else if (const Verdict verdict = examination.CountBudgets(exercise);
               hasBudget || verdict.status != Verdict::Unchecked) {
        report.checks.push_back({hasBudget ? budgetStage : sharingStage, verdict});
    }
}

} // namespace

void CheckOptions::DeclareLimits(Flags& flags) {
    device.Declare(flags, "a CPU");
    flags.Number("--timeout", "Seconds for each kernel, or each run of a class (default 30)", timeout, {0.1, 86400});
    flags.Switch("--no-oclgrind", "Leave out the budgets, and the search for races and bad accesses", noOclgrind);
}

std::vector<std::string> CheckOptions::AsFlags() const {
    std::vector<std::string> flags = choice.AsFlags();
    flags.insert(flags.end(), {"--timeout", fmt::format("{}", timeout)});
    if (!device.choice.empty())
        flags.insert(flags.end(), {"--device", device.choice});
    if (device.lanes != 0)
        flags.insert(flags.end(), {"--lanes", std::to_string(device.lanes)});
    if (noOclgrind)
        flags.emplace_back("--no-oclgrind");
    return flags;
}

const CheckResult* FileReport::UncountedBudget() const {
    return !checks.empty() && checks.back().name == budgetStage && checks.back().verdict.status == Verdict::Unchecked
               ? &checks.back()
               : nullptr;
}

const CheckResult* FileReport::Obstacle() const {
    const auto found = std::find_if(checks.begin(), checks.end(), [](const CheckResult& check) {
        return check.verdict.status == Verdict::Unchecked && (check.name == buildStage || check.name == bindStage);
    });
    return found == checks.end() ? nullptr : &*found;
}

bool FileReport::NeverRan() const {
    // A host class has a stage called "arguments" too, and others that follow it.
    return !checks.empty() && waiting.empty() && checks.back().verdict.status != Verdict::Passed &&
           (checks.back().name == buildStage || checks.back().name == bindStage);
}

const CheckResult* FileReport::FirstFailure() const {
    const auto found = std::find_if(checks.begin(), checks.end(),
                                    [](const CheckResult& check) { return check.verdict.status == Verdict::Failed; });
    return found == checks.end() ? nullptr : &*found;
}

FileReport CheckFile(const std::string& file, const CheckOptions& options) {
    const course::ExercisePointer exercise = ExerciseOf(file, options.choice);
    Examination examination(file, options);
    try {
        const Journal journal = examination.RunStages();
        FileReport report{file, journal.lab, journal.device, journal.results, journal.waiting, examination.Picture()};
        const bool wasBound = journal.StatusOf(bindStage) == Verdict::Passed;
        if (report.FirstFailure() == nullptr && !report.waiting.empty()) {
            report.checks.push_back(
                {report.waiting.front(),
                 {Verdict::Failed,
                  fmt::format("the kernel's results are too odd to judge this by. {}", unknownCause)}});
            report.waiting.erase(report.waiting.begin());
        }
        if (wasBound && examination.FindTimeForOclgrind())
            report.checks.push_back({memoryStage, examination.RunOclgrind()});
        if (wasBound && report.checks.back().verdict.message.find(divergentBarrier) != std::string::npos &&
            report.checks.back().verdict.status == Verdict::Failed)
            WithdrawCauses(report, journal.restingOnBarriers);
        if (exercise && wasBound) {
            AskOclgrindForCause(report, examination);
            AddBudget(report, *exercise, examination);
        }
        // Such a kernel has not been shown to be wrong, nor to be right.
        if (report.FirstFailure() == nullptr && !examination.Unexplained().empty())
            throw DeviceError(
                examination.Unexplained() +
                ".\nA second try went well, so the cause is unknown; check again, or on another --device");
        return report;
    } catch (const DeviceError& error) {
        throw DeviceError(fmt::format("{} was not checked: {}", file, error.what()));
    }
}

} // namespace gpgpu
