#include "check/Checker.h"

#include "check/Examination.h"

#include <fmt/format.h>

#include <algorithm>

namespace gpgpu {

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
        if (journal.StatusOf(buildStage) == Verdict::Passed && examination.SecondsLeft() > 0)
            report.checks.push_back({"races and memory", examination.RunOclgrind()});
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
