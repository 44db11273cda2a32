// `gpgpu exercises` and `gpgpu hint`.
#include "commands/Commands.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "check/CheckReport.h"
#include "cli/Console.h"
#include "platform/Platform.h"
#include "tutor/CourseTest.h"
#include "tutor/Follow.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <iterator>
#include <string>
#include <system_error>
#include <vector>

namespace gpgpu {
namespace {

constexpr const char* exercisesExamples =
    R"(Exit status with --test: 0 the course is sound; 1 it is not; 2 one of its files is faulty; 3 the driver
failed, or a reference did not end.

Examples:
  gpgpu exercises
  gpgpu exercises my-lab --json
  gpgpu exercises --test my-course
  gpgpu exercises --test --exercise scan)";

constexpr std::array statusNames = {"missing", "not started", "failed", "passed"};

Json ListAsJson(const Progress& progress) {
    const bool isStudents = progress.IsStudents();
    const course::ExercisePointer next = progress.Next();
    Json::List list;
    for (const course::ExercisePointer& exercise : progress.syllabus.exercises) {
        const Progress::Status status = progress.StatusOf(*exercise);
        list.push_back(Json::Object({{"name", exercise->name},
                                     {"title", exercise->title},
                                     {"part", exercise->part},
                                     {"file", exercise->file},
                                     {"lesson", exercise->LessonPath()},
                                     {"has_budget", !exercise->budgets.empty()},
                                     {"hints", exercise->hints.size()},
                                     {"hints_given", progress.HintsGiven(*exercise)},
                                     {"status", isStudents ? statusNames[status] : Json()},
                                     {"passed", status == Progress::Passed},
                                     {"next", exercise == next}}));
    }
    return list;
}

void PrintList(const Progress& progress) {
    const bool isStudents = progress.IsStudents();
    std::size_t width = 0;
    for (const course::ExercisePointer& exercise : progress.syllabus.exercises)
        width = std::max(width, exercise->name.size());
    if (!progress.syllabus.title.empty())
        Say(progress.syllabus.title);
    std::string part;
    int number = 0;
    for (const course::ExercisePointer& exercise : progress.syllabus.exercises) {
        if (exercise->part != part && !exercise->part.empty())
            Say('\n' + (part = exercise->part));
        const Progress::Status status = progress.StatusOf(*exercise);
        constexpr std::array words = {"not here", "", "failed", "passed"};
        Say(fmt::format("{:4}  ", ++number), isStudents ? fmt::format("{:10}", words[status]) : "",
            status == Progress::Passed    ? Tint::Green
            : status == Progress::Failing ? Tint::Red
                                          : Tint::Yellow,
            fmt::format("{:{}}  {}", exercise->name, width, exercise->title));
    }
    Say("");
    if (isStudents)
        SayNext(progress);
    else
        Say(fmt::format("`gpgpu new my-lab {}` writes the starters and the lessons.",
                        progress.syllabus.folder.empty()
                            ? "--all"
                            : "--course " + platform::QuoteForShell(progress.syllabus.folder.string())));
}

int TestAndSay(const std::string& folder, const std::vector<std::string>& names, const CheckOptions& options,
               bool json) {
    const course::Syllabus syllabus = folder.empty() ? course::Syllabus::Shipped() : course::Syllabus::Read(folder);
    const std::vector<FileReport> reports = TestCourse(syllabus.Select(names), options);
    const auto sound =
        std::count_if(reports.begin(), reports.end(), [](const FileReport& one) { return one.Passed(); });
    if (reports.size() > 1)
        Say(fmt::format("{} of {} exercises are sound", sound, reports.size()));
    if (json)
        ReportsAsJson(reports).Print();
    return sound == std::ssize(reports) ? Done : Wrong;
}

} // namespace

int ExercisesCommand(const Arguments& arguments) {
    Flags flags("gpgpu exercises", "List the course. In a student's folder, say what passes and what is next.",
                exercisesExamples);
    std::string folder;
    std::vector<std::string> names;
    CheckOptions options;
    bool json = false;
    bool test = false;
    flags.Positional("DIR", "A student's folder, or a course's (default: this one)", folder);
    options.choice.DeclareCourse(flags);
    flags.Switch("--json", "Print a JSON list with one object for each exercise", json);
    flags.Switch("--test", "Test the course: starters fail, solutions pass, and mistakes are told apart", test);
    flags.Value("--exercise", "NAME", "With --test, just this one; may be repeated",
                [&](const std::string& name) { names.push_back(name); });
    options.DeclareLimits(flags);
    if (!flags.Parse(arguments))
        return Done;
    if (json)
        ReserveStandardOutput();
    const Path path = folder.empty() ? "" : ResolveInputPath(folder);
    const bool isTeachers = course::HasExercises(path) && !IsFile(path / progressFile);
    if (test)
        return TestAndSay(!folder.empty()                               ? folder
                          : options.choice.course.empty() && isTeachers ? "."
                                                                        : options.choice.course,
                          names, options, json);
    if (!names.empty())
        throw InputError("--exercise goes with --test; `gpgpu new DIR --exercise NAME` writes one's starter");
    if (std::error_code ignored; !folder.empty() && !std::filesystem::is_directory(path, ignored))
        throw InputError("there is no folder " + folder + "; `gpgpu new DIR --all` makes one");
    if (options.choice.course.empty() && isTeachers)
        options.choice.course = folder.empty() ? "." : folder;
    Progress progress(path, options);
    progress.Update();
    if (json)
        ListAsJson(progress).Print();
    else
        PrintList(progress);
    return Done;
}

int HintCommand(const Arguments& arguments) {
    Flags flags("gpgpu hint", "Give one more hint. Run it in the folder that has your exercises.",
                "Examples:\n  gpgpu hint\n  gpgpu hint scan\n  gpgpu hint my-lab/Scan.cl");
    std::string typed;
    CheckOptions options;
    flags.Positional("EXERCISE", "Its name, or your file (default: the next one that does not pass)", typed);
    options.choice.DeclareCourse(flags);
    if (!flags.Parse(arguments))
        return Done;
    const Path path = ResolveInputPath(typed);
    const bool isFolder = IsFile(path / progressFile);
    Progress progress(isFolder ? path : Path(path.parent_path()), options);
    if (!progress.IsStudents())
        throw InputError("there is no exercise's file here; go to the folder that `gpgpu new DIR --all` wrote");
    const bool isNamed = !typed.empty() && !isFolder;
    if (!isNamed)
        progress.Update();
    if (const auto exercise = isNamed ? progress.syllabus.Need(path.filename().string()) : progress.Next())
        progress.GiveHint(*exercise);
    else
        SayNext(progress);
    return Done;
}

} // namespace gpgpu
