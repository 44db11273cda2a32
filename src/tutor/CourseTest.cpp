#include "tutor/CourseTest.h"

#include "base/Strings.h"
#include "check/CheckReport.h"
#include "check/Parallel.h"
#include "compute/CodeText.h"
#include "files/AtomicFile.h"
#include "files/ScratchFolder.h"
#include "tutor/Handout.h"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t shortestTellingLine = 24; // letters and signs

class ExerciseTest {
public:
    ExerciseTest(const course::Exercise& exercise, CheckOptions given)
        : exercise(exercise), options(std::move(given)),
          folder(exercise.folder.empty() || !exercise.lab.empty() ? scratch / exercise.name : exercise.folder) {
        if (folder != exercise.folder) {
            course::Files files = exercise.files;
            for (const char* name : {course::starterFile, course::solutionFile})
                files[name] = exercise.TextOf(name);
            course::WriteFiles(folder, files);
        }
        options.choice.course.clear();
        options.choice.exercise = (folder / ".").string();
    }

    FileReport Run() const {
        FileReport report = {exercise.folder.empty() ? exercise.name : exercise.folder.lexically_normal().string()};
        const auto add = [&](const std::string& name, const auto& test) {
            try {
                report.checks.push_back({name, test()});
                return true;
            } catch (const InputError& error) { // one of the exercise's own kernels, which every check needs
                report.checks.push_back({"its own kernels", {Verdict::Failed, error.what()}});
                return false;
            }
        };
        bool goesOn = add("solution", [&] { return TestSolution(); }) && add("starter", [&] { return TestStarter(); });
        for (const course::Mistake& mistake : exercise.mistakes)
            goesOn = goesOn && (mistake.IsRecorded() || add(mistake.file, [&] { return TestMistake(mistake); }));
        report.checks.push_back({"lesson", TestLesson()});
        return report;
    }

private:
    FileReport Check(const std::string& file, bool withOclgrind) const {
        CheckOptions chosen = options;
        chosen.noOclgrind |= !withOclgrind;
        return CheckFile((folder / Path(file)).lexically_normal().string(), chosen);
    }

    static std::string Said(const FileReport& report) {
        const CheckResult& check = *(report.WasChecked() ? report.FirstFailure() : report.Obstacle());
        return fmt::format("`{}`: {}", check.name, check.verdict.message);
    }

    /// Empty if every check was made.
    static std::string LeftOut(const FileReport& report) {
        for (const auto& [name, verdict] : report.checks)
            if (verdict.status == Verdict::Unchecked)
                return verdict.message;
        return "";
    }

    Verdict TestSolution() const {
        if (exercise.TextOf(course::solutionFile).empty())
            return {Verdict::Failed, fmt::format("there is no {}; a course is tested before it is handed out",
                                                 exercise.PathOf(course::solutionFile))};
        const FileReport report = Check(course::solutionFile, true);
        if (!report.Passed())
            return {Verdict::Failed, fmt::format("{}, and fails {}",
                                                 report.NeverRan() || report.FirstFailure()->name == memoryStage ||
                                                         report.FirstFailure()->name == budgetStage
                                                     ? "it should pass"
                                                     : "either it or the reference is wrong: it should pass",
                                                 Said(report))};
        if (!LeftOut(report).empty())
            return {Verdict::Unchecked, "it passes, but " + LeftOut(report)};
        return {Verdict::Passed, report.checks.back().name == budgetStage
                                     ? "passes, with " + report.checks.back().verdict.message
                                     : "passes"};
    }

    Verdict TestStarter() const {
        FileReport report = Check(course::starterFile, false);
        const bool needsOclgrind = report.Passed();
        if (needsOclgrind)
            report = Check(course::starterFile, true);
        if (report.Passed())
            return LeftOut(report).empty()
                       ? Verdict{Verdict::Failed, "it passes, so a student has nothing to do; take something out of it"}
                       : Verdict{Verdict::Unchecked, "it passes here, but " + LeftOut(report)};
        if (report.NeverRan())
            return {Verdict::Failed, "it should run and be wrong, and fails " + Said(report)};
        return {Verdict::Passed, fmt::format("fails `{}`{}", report.FirstFailure()->name,
                                             needsOclgrind ? ", and would pass where there is no Oclgrind" : "")};
    }

    Verdict TestMistake(const course::Mistake& mistake) const {
        const auto isTold = [](const FileReport& report, const course::Mistake& as) {
            return report.FirstFailure() != nullptr &&
                   report.FirstFailure()->verdict.message.find(". " + as.sentence) != std::string::npos;
        };
        FileReport report = Check(mistake.file, false);
        for (const course::Mistake& other : exercise.mistakes)
            if (isTold(report, other) && !isTold(report, mistake))
                return {Verdict::Failed, fmt::format("it gives the same results as {}, so a student would get that "
                                                     "one's sentence. Keep one of the two, with a sentence for both",
                                                     other.file)};
        if (isTold(report, mistake))
            return {Verdict::Passed, fmt::format("fails `{}`, with its own sentence", report.FirstFailure()->name)};
        if (report.NeverRan())
            return {Verdict::Failed, "it fails " + Said(report)};
        report = Check(mistake.file, true);
        for (const auto& [name, verdict] : report.checks)
            if (verdict.status == Verdict::Failed && (name == memoryStage || name == budgetStage))
                return {Verdict::Remark, fmt::format("its results do not tell it, so its sentence is never shown. A "
                                                     "student gets this from `{}`: {}",
                                                     name, verdict.message)};
        if (!report.Passed())
            return {Verdict::Failed, "it does not get its own sentence. It fails " + Said(report)};
        return LeftOut(report).empty()
                   ? Verdict{Verdict::Failed, "it passes every check. Either it is right, or it takes other inputs or "
                                              "sizes to show it, or a smaller tolerance"}
                   : Verdict{Verdict::Unchecked, "it passes here, but " + LeftOut(report)};
    }

    Verdict TestLesson() const {
        if (Trim(exercise.TextOf(course::lessonFile)).empty())
            return {Verdict::Remark, "there is no " + exercise.PathOf(course::lessonFile)};
        const std::string told = WithoutSpaces(exercise.TextOf(course::lessonFile) + Join(exercise.hints));
        const std::string lesson = exercise.TextOf(course::lessonFile);
        for (std::size_t at = lesson.find("]("); at != std::string::npos; at = lesson.find("](", at + 1))
            if (const std::string link = lesson.substr(at + 2, lesson.find_first_of(") ", at) - at - 2);
                course::IsPicture(link) && link.find("://") == std::string::npos &&
                !exercise.files.contains(Path(link).lexically_normal().generic_string()))
                return {Verdict::Remark,
                        fmt::format("it shows {}, which is not in the exercise's folder or just below it", link)};
        const std::string given = WithoutSpaces(exercise.TextOf(course::starterFile));
        const std::string solution = CodeOnly(exercise.TextOf(course::solutionFile));
        for (const std::string_view line : Split(solution, '\n'))
            if (const std::string code = WithoutSpaces(line);
                code.size() >= shortestTellingLine && code.find('=') != std::string::npos &&
                code.find("get_") == std::string::npos && told.find(code) != std::string::npos &&
                given.find(code) == std::string::npos)
                return {Verdict::Remark,
                        fmt::format("it, or a hint, gives away a line of the solution: {}", Trim(line))};
        return {Verdict::Passed, "neither it nor a hint quotes the solution"};
    }

    const course::Exercise& exercise;
    CheckOptions options;
    ScratchFolder scratch{"course"};
    Path folder;
};

} // namespace

std::vector<FileReport> TestCourse(const std::vector<course::ExercisePointer>& exercises, const CheckOptions& options) {
    PlanHandout(exercises);
    std::vector<FileReport> reports(exercises.size());
    std::mutex lock;
    std::size_t printed = 0;
    InParallel(exercises.size(), 0, [&](std::size_t i) {
        FileReport report = ExerciseTest(*exercises[i], options).Run();
        const std::lock_guard held(lock);
        reports[i] = std::move(report);
        for (; printed < reports.size() && !reports[printed].checks.empty(); printed++)
            PrintReport(reports[printed], exercises.size() > 3);
    });
    return reports;
}

} // namespace gpgpu
