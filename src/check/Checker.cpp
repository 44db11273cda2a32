#include "check/Checker.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "base/Timing.h"
#include "check/OclgrindLog.h"
#include "files/AtomicFile.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <random>
#include <system_error>
#include <utility>

namespace gpgpu {
namespace {

using Ending = platform::Ending::Kind;

constexpr const char* memoryStage = "races and memory";
constexpr int maxCrashes = 3;

class Examination {
public:
    Examination(const std::string& file, const CheckOptions& options)
        : file(file), options(options),
          folder(std::filesystem::temp_directory_path() / fmt::format("gpgpu-check-{:08x}", std::random_device{}())) {
        if (!std::filesystem::create_directory(folder))
            throw WriteError("cannot create " + folder.string() + "; try again");
        AtomicFile::RemoveIfAbandoned(folder);
    }

    ~Examination() {
        std::error_code ignored;
        std::filesystem::remove_all(folder, ignored);
    }
    Examination(const Examination&) = delete;
    Examination& operator=(const Examination&) = delete;

    /// After a crash, a new child goes on from the next stage.
    Journal RunStages() {
        const Path path = folder / "stages";
        for (int crashes = 0; crashes < maxCrashes; crashes++) {
            const Ending ending = RunChild({}, path, options.device.choice, false);
            const Journal journal = Journal::Read(path);
            if (!journal.deviceError.empty())
                throw DeviceError(journal.deviceError);
            if (journal.finished)
                break;
            const std::string stage = journal.running.empty() ? buildStage : journal.running;
            const std::string timedOut =
                fmt::format("it timed out: the kernel was still running after {:g} s. A loop probably never ends, or "
                            "work-items wait at a barrier that others never reach; on a slow machine, raise --timeout.",
                            options.timeout);
            Journal::Append(path, {stage,
                                   {Verdict::Failed, ending == Ending::TimedOut
                                                         ? timedOut
                                                         : "the kernel crashed. It probably read or wrote out of "
                                                           "bounds, far outside a buffer or an array, or "
                                                           "some work-items skipped a barrier."}});
            if (ending == Ending::TimedOut || stage == buildStage)
                break;
        }
        return Journal::Read(path);
    }

    Verdict RunOclgrind() {
        const std::string unchecked = ", so data races, missing or divergent barriers and stray reads went unchecked";
        const Path oclgrind = platform::FindProgram("oclgrind");
        if (options.noOclgrind || oclgrind.empty())
            return {Verdict::Unchecked,
                    (options.noOclgrind ? "Oclgrind was left out" : "Oclgrind is not installed") + unchecked};
        const Path log = folder / "oclgrind";
        // Without optimisation every access keeps its own line.
        RunChild({oclgrind.string(), "--data-races", "--build-options", "-cl-opt-disable", "--max-errors", "5000",
                  "--log", log.string()},
                 folder / "small", "oclgrind", true);
        const Journal journal = Journal::Read(folder / "small");
        const std::string text = IsFile(log) ? ReadBytes(log, 1 << 28) : "";
        Verdict verdict = JudgeOclgrindLog(text, journal.racesAllowed);
        const bool ran = journal.finished && journal.StatusOf(buildStage) == Verdict::Passed &&
                         text.find("FATAL ERROR") == std::string::npos;
        if (!ran && (verdict.status != Verdict::Failed || journal.lab == "particles"))
            return {Verdict::Unchecked, "Oclgrind could not run this kernel to its end in the time given" + unchecked};
        return verdict;
    }

    double SecondsLeft() const { return options.timeout - stopwatch.Milliseconds() / 1000; }

private:
    Ending RunChild(std::vector<std::string> command, const Path& journal, const std::string& device, bool smallCase) {
        command.insert(command.end(), {platform::OwnExecutable().string(), "check", "--journal", journal.string()});
        if (smallCase)
            command.emplace_back("--small-case");
        for (const auto& [flag, value] :
             {std::pair{"--lab", options.choice.lab},
              {"--entry", options.choice.entry},
              {"--device", device},
              {"--timeout", fmt::format("{}", options.timeout)},
              {"--lanes", options.device.lanes != 0 ? std::to_string(options.device.lanes) : ""}})
            if (!value.empty())
                command.insert(command.end(), {flag, value});
        command.insert(command.end(), {"--", file});
        return platform::RunProgram(command, std::max(SecondsLeft(), 0.0)).kind;
    }

    const std::string& file;
    const CheckOptions& options;
    Path folder;
    Stopwatch stopwatch;
};

} // namespace

const CheckResult* FileReport::FirstFailure() const {
    const auto found = std::find_if(checks.begin(), checks.end(),
                                    [](const CheckResult& check) { return check.verdict.status == Verdict::Failed; });
    return found == checks.end() ? nullptr : &*found;
}

FileReport CheckFile(const std::string& file, const CheckOptions& options) {
    Examination examination(file, options);
    const Journal journal = examination.RunStages();
    FileReport report{file, journal.lab, journal.results, journal.waiting};
    if (journal.StatusOf(buildStage) == Verdict::Passed && examination.SecondsLeft() > 0)
        report.checks.push_back({memoryStage, examination.RunOclgrind()});
    return report;
}

} // namespace gpgpu
