#include "tutor/Progress.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "check/HostChecker.h"
#include "check/Parallel.h"
#include "cli/Console.h"
#include "compute/CodeText.h"
#include "files/AtomicFile.h"
#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <string_view>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

/// A line has an exercise's name, the stamp, "passed" or "failed", and the number of hints. It is read anew each time,
/// since a hint may be asked for in one terminal while another checks.
std::vector<std::string> ProgressLines(const Path& folder) {
    std::vector<std::string> lines;
    try {
        const std::string text = ReadText(folder / progressFile, 1 << 20);
        for (const std::string_view line : Split(text, '\n'))
            if (Split(line, ' ').size() == 4)
                lines.emplace_back(line);
    } catch (const InputError&) { // there is none yet
    }
    return lines;
}

} // namespace

Progress::Progress(Path folder, CheckOptions options)
    : folder(std::move(folder)), syllabus(course::Syllabus::For(options.choice.course, this->folder)),
      options(std::move(options)) {}

Path Progress::FileOf(const course::Exercise& exercise) const {
    return (folder / Path(exercise.file)).lexically_normal();
}

std::string Progress::LessonOf(const course::Exercise& exercise) const {
    const Path lesson = (folder / Path(exercise.LessonPath())).lexically_normal();
    return IsFile(lesson) ? lesson.string() : "";
}

bool Progress::IsStudents() const {
    return std::any_of(syllabus.exercises.begin(), syllabus.exercises.end(),
                       [&](const course::ExercisePointer& exercise) { return IsFile(FileOf(*exercise)); });
}

std::string Progress::StampOf(const course::Exercise& exercise) const {
    std::string code;
    try {
        code = Fingerprint(LoadKernel(FileOf(exercise).string()).text);
    } catch (const InputError& error) {
        code = error.what();
    }
    return Digest(fmt::format("{} {} {}", exercise.Stamp(),
                              options.noOclgrind || platform::FindProgram("oclgrind").empty(), code));
}

Progress::Entry Progress::EntryOf(const course::Exercise& exercise) const {
    for (const std::string& line : ProgressLines(folder))
        if (const std::vector<std::string_view> fields = Split(line, ' '); fields[0] == exercise.name)
            return {std::string(fields[1]), fields[2] == "passed",
                    static_cast<std::size_t>(std::max<std::int64_t>(ParseInteger(fields[3]).value_or(0), 0))};
    return {};
}

void Progress::Change(const course::Exercise& exercise, const std::function<void(Entry&)>& change) {
    static std::mutex lock;
    const std::lock_guard held(lock);
    Entry entry = EntryOf(exercise);
    change(entry);
    kept[exercise.name] = entry;
    std::vector<std::string> lines = ProgressLines(folder);
    std::erase_if(lines, [&](const std::string& line) { return line.starts_with(exercise.name + ' '); });
    lines.push_back(
        fmt::format("{} {} {} {}", exercise.name, entry.stamp, entry.passed ? "passed" : "failed", entry.hints));
    try {
        WriteFile(folder / progressFile, Join(lines, "\n") + '\n');
    } catch (const WriteError& error) {
        Note(fmt::format("the progress is not kept: {}", error.what()));
    }
}

Progress::Status Progress::StatusOf(const course::Exercise& exercise) const {
    if (!IsFile(FileOf(exercise)))
        return Missing;
    const Entry entry = kept.contains(exercise.name) ? kept.at(exercise.name) : EntryOf(exercise);
    if (entry.passed && entry.stamp == StampOf(exercise))
        return Passed;
    try {
        if (Fingerprint(ReadText(FileOf(exercise), 1 << 22)) == Fingerprint(exercise.TextOf(course::starterFile)))
            return NotStarted;
    } catch (const InputError&) { // its check says so
    }
    return Failing;
}

void Progress::Update() {
    std::vector<course::ExercisePointer> due = syllabus.exercises;
    std::erase_if(due, [&](const course::ExercisePointer& exercise) {
        return StatusOf(*exercise) != Failing || EntryOf(*exercise).stamp == StampOf(*exercise);
    });
    if (!due.empty())
        Note(due.size() == 1 ? "checking " + due[0]->file : fmt::format("checking {} files", due.size()));
    InParallel(due.size(), 0, [&](std::size_t i) { Check(*due[i]); });
}

course::ExercisePointer Progress::Next() const {
    const auto found = std::find_if(syllabus.exercises.begin(), syllabus.exercises.end(), [&](const auto& exercise) {
        const Status status = StatusOf(*exercise);
        return status == NotStarted || status == Failing;
    });
    return found == syllabus.exercises.end() ? nullptr : *found;
}

FileReport Progress::Check(const course::Exercise& exercise) {
    CheckOptions forIt = options;
    forIt.choice.exercise = exercise.name;
    const std::string stamp = StampOf(exercise); // first, since the file may be saved again meanwhile
    FileReport report = CheckFile(FileOf(exercise).string(), forIt);
    Change(exercise, [&](Entry& entry) { entry = {stamp, report.Passed(), entry.hints}; });
    return report;
}

std::size_t Progress::HintsGiven(const course::Exercise& exercise) const {
    return std::min(EntryOf(exercise).hints, exercise.hints.size());
}

void Progress::GiveHint(const course::Exercise& exercise) {
    const std::size_t before = HintsGiven(exercise);
    const std::size_t count = std::min(before + 1, exercise.hints.size());
    for (std::size_t i = 0; i < count; i++)
        Say(fmt::format("Hint {} of {} for {}: {}", i + 1, exercise.hints.size(), exercise.name, exercise.hints[i]));
    if (count == before)
        Say(fmt::format("There are no {}hints for {}. `gpgpu check {}` says what is wrong.", count > 0 ? "more " : "",
                        exercise.name, platform::QuoteForShell(FileOf(exercise).string())));
    Change(exercise, [&](Entry& entry) { entry.hints = count; });
}

FileReport CheckAndKeep(const std::string& file, const CheckOptions& options) {
    const Path path = ResolveInputPath(file);
    const LabChoice& choice = options.choice;
    if (IsFile(path.parent_path() / progressFile) && IsFile(path) &&
        (choice.lab + choice.entry + choice.exercise).empty()) {
        Progress progress(path.parent_path(), options);
        const course::ExercisePointer exercise = progress.syllabus.Find(path.filename().string());
        if (exercise && exercise->file == path.filename().string()) {
            FileReport report = progress.Check(*exercise);
            report.file = file;
            return report;
        }
    }
    return CheckAnyFile(file, options);
}

} // namespace gpgpu
