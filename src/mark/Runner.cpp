#include "mark/Runner.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "check/CheckReport.h"
#include "check/Parallel.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "mark/Sandbox.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>

#include <cstdio>
#include <filesystem>

#include <map>
#include <mutex>
#include <system_error>

#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t mostReportBytes = 1 << 24;

std::string ReadIfAny(const Path& path) {
    try {
        return ReadBytes(path, mostReportBytes);
    } catch (const InputError&) {
        return "";
    }
}

} // namespace

Runner::Runner(RunOptions chosen) : options(std::move(chosen)) {
    flags = options.check.AsFlags();
    if (options.sandbox)
        flags.insert(flags.end(), {"--memory", std::to_string(options.megabytes)});
    platform::SetEnvironment("TMPDIR", scratch.path.string().c_str()); // so that what a killed check leaves goes too
}

void Runner::TryMachine() {
    const std::vector<Exercise> exercises = AllExercises(course::Syllabus::Shipped());
    const Outcome outcome = Check(Answer::Of(exercises.front(), exercises.front().Solution()), "trial");
    if (!outcome.report || !outcome.report->Passed())
        throw DeviceError(fmt::format(
            "a kernel that is known to be right does not pass {}, so nothing was marked: {}",
            options.sandbox
                ? "in the sandbox (it takes bubblewrap 0.7, user namespaces, a CPU device and enough --memory)"
                : "here",
            !outcome.report
                ? outcome.trouble
                : (outcome.report->WasChecked() ? outcome.report->FirstFailure() : outcome.report->Obstacle())
                      ->verdict.message));
    const Verdict& races = outcome.report->checks.back().verdict;
    if (races.status == Verdict::Unchecked)
        Note(races.message);
    const Path program = platform::OwnExecutable();
    setting = fmt::format("{} {} {} {}", Digest(ReadBytes(program, 1 << 30)), outcome.report->device,
                          static_cast<int>(races.status), Join(flags));
}

std::string Runner::KeyOf(const Answer& answer) const {
    std::string all = fmt::format("{}\n{}\n{}\n{}\n", setting, Join(answer.flags), answer.file,
                                  answer.exercise->folder ? answer.exercise->folder->Stamp() : "");
    for (const auto& [path, text] : answer.files)
        all += fmt::format("{}\n{}\n{}", path, text.size(), text);
    return Digest(all);
}

Outcome Runner::Check(const Answer& answer, const std::string& key) const {
    const Path folder = scratch / key;
    const Path here = folder / "in/.1/2/3"; // deep enough for a header that is included from two folders up
    const course::ExercisePointer exercise = answer.exercise->folder;
    course::Files files = answer.files;
    if (exercise) { // a header that came with the starter need not be handed in
        course::Files given = exercise->WithHeaders(course::starterFile);
        given.erase(course::starterFile);
        files.merge(given);
    }
    std::error_code ignored;
    for (const auto& [path, text] : files) {
        const Path target = (here / Path(path)).lexically_normal();
        std::filesystem::create_directories(target.parent_path(), ignored);
        try {
            WriteFile(target, text);
        } catch (const WriteError& error) {
            return {std::nullopt, error.what()};
        }
    }
    // The check gets a copy of a teacher's exercise, out of the reach of any #include, and without the solution.
    const Path copy = exercise && !exercise->folder.empty() ? folder / "in" / exercise->name : Path();
    if (!copy.empty()) {
        course::Files own = exercise->files;
        own.erase(course::solutionFile);
        course::WriteFiles(copy, own);
    }
    std::vector<std::string> command =
        options.sandbox ? SandboxPrefix(folder / "in", options.megabytes) : std::vector<std::string>();
    command.insert(command.end(), {platform::OwnExecutable().string(), "check", "--for-marking"});
    command.insert(command.end(), flags.begin(), flags.end());
    command.insert(command.end(), answer.flags.begin(), answer.flags.end());
    if (exercise)
        command.insert(command.end(), {"--exercise", copy.empty() ? exercise->name : copy.string()});
    command.insert(command.end(), {"--", (here / Path(answer.file)).string()});
    // The check has time limits of its own, for each of its runs. This one is only for a check that hangs.
    const platform::Ending ending =
        platform::RunProgram(command, 400 + 15 * options.check.timeout, folder / "report", folder / "errors");

    const auto tidy = [&](const Path& path) {
        const std::string text = ReplaceAll(ReadIfAny(path), here.generic_string() + '/', "");
        return ReplaceAll(ReplaceAll(text, (here / "").string(), ""), (folder / "in").generic_string(), "...");
    };
    Outcome outcome = {DecodeReport(tidy(folder / "report"))};
    if (!outcome.report) {
        const std::string errors = tidy(folder / "errors");
        outcome.trouble = !Trim(errors).empty() ? std::string(Trim(ReplaceAll(errors.substr(0, 1000), "error: ", "")))
                          : ending.kind == platform::Ending::Kind::TimedOut
                              ? "its check did not end"
                              : fmt::format("its check ended with status {}", ending.status);
    }
    std::filesystem::remove_all(folder, ignored);
    return outcome;
}

std::vector<Outcome> Runner::CheckAll(const std::vector<const Answer*>& answers, const std::string& label) {
    std::vector<std::string> keys;
    std::map<std::string, Outcome> outcomes;
    std::vector<std::size_t> due;
    for (const Answer* answer : answers) {
        const std::string& key = keys.emplace_back(KeyOf(*answer));
        const bool isKept = !options.reports.empty() && !options.fresh;
        if (outcomes.emplace(key, Outcome{DecodeReport(isKept ? ReadIfAny(options.reports / key) : "")}).second &&
            !outcomes[key].report)
            due.push_back(keys.size() - 1);
    }
    if (!label.empty() && due.size() < outcomes.size())
        Note(fmt::format("{} of {} checks are known from an earlier run; --fresh would do them again",
                         outcomes.size() - due.size(), outcomes.size()));

    ProgressBar progress(label, static_cast<double>(due.size()));
    std::mutex lock;
    std::size_t done = 0;
    InParallel(due.size(), options.jobs, [&](std::size_t i) {
        const std::string& key = keys[due[i]];
        const Outcome outcome = Check(*answers[due[i]], key);
        const std::lock_guard held(lock);
        outcomes[key] = outcome;
        // One that could not be built or counted here is tried again, when a compiler or the profiler may be there.
        if (outcome.report && !options.reports.empty() && outcome.report->UncountedBudget() == nullptr &&
            outcome.report->checks.front().verdict.status != Verdict::Unchecked)
            WriteFile(options.reports / key, EncodeReport(*outcome.report));
        done++;
        if (!label.empty() && platform::IsTerminal(stderr))
            progress.Advance(1);
        else if (!label.empty() && (done % 10 == 0 || done == due.size()))
            Note(fmt::format("{}: {} of {} checks done", label, done, due.size()));
    });

    std::vector<Outcome> ordered(keys.size());
    std::transform(keys.begin(), keys.end(), ordered.begin(), [&](const std::string& key) { return outcomes[key]; });
    return ordered;
}

} // namespace gpgpu
