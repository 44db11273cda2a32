#include "check/Checker.h"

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

} // namespace

std::vector<std::string> CheckOptions::AsFlags() const {
    std::vector<std::string> flags;
    for (const auto& [flag, value] : {std::pair{"--lab", choice.lab},
                                      {"--entry", choice.entry},
                                      {"--device", device.choice},
                                      {"--timeout", fmt::format("{}", timeout)},
                                      {"--lanes", device.lanes != 0 ? std::to_string(device.lanes) : ""}})
        if (!value.empty())
            flags.insert(flags.end(), {flag, value});
    for (const auto& [theirs, ours] : choice.binds)
        flags.insert(flags.end(), {"--bind", fmt::format("{}={}", theirs, ours)});
    if (noOclgrind)
        flags.emplace_back("--no-oclgrind");
    return flags;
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
    Examination examination(file, options);
    try {
        const Journal journal = examination.RunStages();
        FileReport report{file, journal.lab, journal.device, journal.results, journal.waiting};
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
