#include "commands/Commands.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "mark/MarkReport.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <system_error>
#include <vector>

namespace gpgpu {
namespace {

constexpr const char* markExamples = R"(Without --sandbox, the students' code runs with your rights.
Exit status: 0 done, whatever the marks; 2 bad usage or input; 3 the driver, the sandbox or a write failed.

Examples:
  gpgpu mark hand-ins -o marks.csv --sandbox
  gpgpu mark export.zip -o marks.csv --weights weights.csv
  gpgpu mark hand-ins -o week3.csv --course my-course
  gpgpu mark /autograder/submission --gradescope results.json)";

/// Our own results may lie in the class's folder, and are no student's.
void LeaveOut(std::vector<HandedFile>& files, const Path& root, std::vector<Path> ours) {
    const auto absolute = [](const Path& path) {
        return (std::filesystem::absolute(path) / "").lexically_normal().generic_string();
    };
    for (const HandedFile& file : files) // those of an earlier run too
        if (file.isFolder && file.path.find('/') == std::string::npos && file.path.ends_with("-reports")) {
            const std::string stem = file.path.substr(0, file.path.rfind('-'));
            if (IsFile(root / Path(stem + ".csv")))
                ours.insert(ours.end(), {root / Path(file.path), root / Path(stem + "-feedback")});
        }
    for (const Path& path : ours)
        if (!path.empty() && absolute(path) != absolute(root))
            std::erase_if(files, [&, prefix = absolute(path), top = absolute(root)](const HandedFile& file) {
                return prefix.starts_with(top) && (top + file.path + '/').starts_with(prefix);
            });
}

/// What `gpgpu new` put into a student's folder, and they handed in with the rest.
/// Returns whether there was a copy of a teacher's course.
bool LeaveOutHandouts(std::vector<HandedFile>& files) {
    std::vector<std::string> copies;
    const std::string mark = fmt::format("/{}/{}", course::handedOutFolder, course::courseFile);
    for (const HandedFile& file : files)
        if (('/' + file.path).ends_with(mark))
            copies.push_back(file.path.substr(0, file.path.rfind('/') + 1));
    std::erase_if(files, [&](const HandedFile& file) {
        const std::string path = '/' + file.path;
        return (path.find("/lessons/") != std::string::npos && path.ends_with(".md")) ||
               path.ends_with("-difference.png") || path.ends_with("/README.md") ||
               std::any_of(copies.begin(), copies.end(),
                           [&](const std::string& copy) { return (file.path + '/').starts_with(copy); });
    });
    return !copies.empty();
}

/// All the kernels of a teacher's course count. Otherwise an exercise does if anyone has handed it in, and the three
/// labs do unless the class is at work on other exercises.
std::vector<Exercise> UsualExercises(const std::vector<Student>& students, const course::Syllabus& syllabus) {
    std::vector<Exercise> exercises = AllExercises(syllabus);
    std::set<std::string> handedIn;
    bool hasFolders = false;
    for (Student student : students)
        for (const Answer& answer : FindAnswers(student, exercises, syllabus)) {
            handedIn.insert(answer.exercise->name);
            hasFolders |= answer.exercise->folder != nullptr;
        }
    std::erase_if(exercises, [&](const Exercise& exercise) {
        const bool counts = !exercise.isHost && (!syllabus.folder.empty() || (!exercise.folder && !hasFolders));
        return !counts && !handedIn.contains(exercise.name);
    });
    return exercises;
}

/// A wrong reference would fail the whole class.
void TrySolutions(const std::vector<Exercise>& exercises, Runner& runner) {
    std::vector<Answer> solutions;
    for (const Exercise& exercise : exercises)
        if (exercise.folder && !exercise.folder->folder.empty() && !exercise.Solution().empty()) {
            Answer& solution = solutions.emplace_back(Answer::Of(exercise, exercise.Solution()));
            solution.files.merge(exercise.folder->WithHeaders(course::solutionFile));
        }
    std::vector<const Answer*> due(solutions.size());
    std::transform(solutions.begin(), solutions.end(), due.begin(), [](const Answer& answer) { return &answer; });
    const std::vector<Outcome> outcomes = runner.CheckAll(due);
    for (std::size_t i = 0; i < due.size(); i++)
        if (const std::optional<FileReport>& report = outcomes[i].report; !report || report->FirstFailure() != nullptr)
            throw InputError(
                fmt::format("{} does not pass, so nothing was marked; `gpgpu exercises --test` tells more:\n{}",
                            due[i]->exercise->folder->PathOf(course::solutionFile),
                            report ? report->FirstFailure()->verdict.message : outcomes[i].trouble));
}

void WriteFeedback(const std::vector<Sheet>& sheets, const Path& folder) {
    std::set<std::string> taken; // in lower case, for a disk that ignores it
    for (const Sheet& sheet : sheets) {
        std::string name = SafeFileName(sheet.student.name);
        for (int number = 2; !taken.insert(Lower(name)).second; number++)
            name = fmt::format("{} ({})", SafeFileName(sheet.student.name), number);
        WriteFile(folder / Path(name + ".html"), FeedbackPage(sheet));
    }
}

/// Returns whether the machine failed on any file.
bool SummarizeMarks(const std::vector<Sheet>& sheets, const std::vector<HandedFile>& strays) {
    for (const std::string& line : NotMarked(strays))
        Say("Not marked: " + line);
    bool machineFailed = false;
    double sum = 0;
    for (const Sheet& sheet : sheets) {
        const std::string name = ReplaceAll(sheet.student.name, "\n", " ");
        sum += sheet.Total();
        const std::vector<std::string> skipped = NotMarked(sheet.student.files);
        for (std::size_t i = 0; i < std::min<std::size_t>(skipped.size(), 4); i++)
            Say(fmt::format("Not marked, of {}: {}", name,
                            skipped.size() > 4 && i == 3
                                ? fmt::format("{} more files, which the feedback page lists", skipped.size() - 3)
                                : skipped[i]));
        for (const Mark& mark : sheet.marks)
            if (!mark.points) {
                Warn(fmt::format("{}, {}: {}", name, mark.exercise->name, mark.summary));
                machineFailed |= !mark.outcome.report || mark.outcome.report->WasChecked() ||
                                 mark.outcome.report->Obstacle()->name == buildStage;
            }
    }
    const auto flagged =
        std::count_if(sheets.begin(), sheets.end(), [](const Sheet& sheet) { return !sheet.flags.empty(); });
    Say(fmt::format(
        "{} student{}, with a mean of {:.1f} out of {}{}", sheets.size(), sheets.size() > 1 ? "s" : "",
        sum / static_cast<double>(sheets.size()), sheets[0].OutOf(),
        flagged > 0 ? fmt::format("; {} with a file that is identical to another (see the remarks)", flagged) : ""));
    return machineFailed;
}

} // namespace

int MarkCommand(const Arguments& arguments) {
    Flags flags("gpgpu mark", "Mark a class: a row for each student, and a page of feedback.", markExamples);
    std::string folder;
    std::string csv;
    std::string weights;
    std::string feedback;
    std::string gradescope;
    std::vector<std::string> names;
    LabChoice choice;
    RunOptions options;
    flags.Positional("FOLDER", "Has a folder or a zip for each student; it may be a zip itself", folder);
    flags.Text("-o,--output", "FILE", "The marks, as .csv (default marks.csv)", csv);
    flags.Text("--weights", "FILE", "The points, a line for each exercise, as in perlin,30 (default 10 each)", weights);
    flags.Text("--feedback", "DIR", "Where the students' pages go (default: marks-feedback for marks.csv)", feedback);
    flags.Text("--gradescope", "FILE", "FOLDER is one student's; write Gradescope's results.json", gradescope);
    flags.Switch("--sandbox", "Run each check under bubblewrap, or refuse to run", options.sandbox);
    flags.Number("--memory", "Megabytes for each process in the sandbox (default 4096)", options.megabytes, {256, 1e6});
    flags.Number("--jobs", "Checks at a time (default: one for each core)", options.jobs, {1, 1024});
    flags.Switch("--fresh", "Check everything again, and not only what has no report yet", options.fresh);
    flags.Value("--exercise", "NAME", "Mark just this one; may be repeated",
                [&](const std::string& name) { names.push_back(name); });
    choice.DeclareCourse(flags);
    options.check.choice.DeclareBind(flags);
    options.check.DeclareLimits(flags);
    if (!flags.Parse(arguments))
        return Done;
    if (folder.empty())
        throw InputError("name the folder of hand-ins, as in `gpgpu mark hand-ins -o marks.csv`");
    if (flags.Given("--memory") && !options.sandbox)
        throw InputError("--memory caps what runs in the sandbox; give --sandbox too");
    if (csv.empty() && gradescope.empty())
        csv = "marks.csv";
    if (!csv.empty()) {
        CheckExtension(csv, {".csv"});
        const std::string stem = Path(csv).replace_extension().string();
        feedback = feedback.empty() ? stem + "-feedback" : feedback;
        options.reports = stem + "-reports";
        CheckWritable(csv);
    }
    if (!gradescope.empty()) {
        CheckExtension(gradescope, {".json"});
        CheckWritable(gradescope);
    }
    std::error_code ignored;
    if (!weights.empty() && std::filesystem::equivalent(ResolveInputPath(weights), Path(csv), ignored))
        throw InputError("the marks would replace the weights, " + weights + "; give -o another name");
    course::Syllabus syllabus =
        choice.course.empty() ? course::Syllabus::Shipped() : course::Syllabus::Read(choice.course);
    const std::vector<course::ExercisePointer> selected = syllabus.Select(names);
    for (const course::ExercisePointer& exercise : selected) // one that was named by its folder
        if (syllabus.Find(exercise->name) != exercise) {
            std::erase(syllabus.exercises, syllabus.Find(exercise->name));
            syllabus.exercises.push_back(exercise);
        }
    std::vector<Exercise> exercises = AllExercises(syllabus);
    if (!weights.empty())
        exercises = ReadWeights(ReadText(ResolveInputPath(weights), 1 << 20), weights, exercises);
    std::erase_if(exercises, [&](const Exercise& exercise) {
        return !names.empty() && std::none_of(selected.begin(), selected.end(),
                                              [&](const auto& one) { return one->name == exercise.name; });
    });
    if (exercises.empty())
        throw InputError(weights + " gives no points to what --exercise names");

    const Path root = ResolveInputPath(folder);
    std::vector<HandedFile> files = Gather(root, gradescope.empty());
    LeaveOut(files, root, {csv, feedback, options.reports, gradescope, weights, syllabus.folder});
    if (LeaveOutHandouts(files) && choice.course.empty() && names.empty())
        Warn("some hand-ins are from a teacher's own course, whose exercises are marked only with --course FOLDER");
    std::vector<HandedFile> strays;
    std::vector<Student> students =
        gradescope.empty() ? SortByStudent(files, strays) : std::vector<Student>{{"your submission", files}};
    if (students.empty())
        throw InputError(folder + " has no student's folder, zip or kernel in it");
    if (weights.empty() && names.empty())
        exercises = UsualExercises(students, syllabus);
    std::vector<std::vector<Answer>> answers(students.size());
    std::transform(students.begin(), students.end(), answers.begin(),
                   [&](Student& student) { return FindAnswers(student, exercises, syllabus); });

    Runner runner(options);
    runner.TryMachine();
    for (const Path& made : {options.reports, Path(feedback)})
        MakeFolder(made);
    TrySolutions(exercises, runner);
    const std::vector<Sheet> sheets = MarkAll(students, answers, exercises, runner);
    const bool machineFailed = SummarizeMarks(sheets, strays);
    if (!feedback.empty())
        WriteFeedback(sheets, feedback);
    if (!csv.empty())
        WriteFile(csv, MarksAsCsv(sheets));
    if (!gradescope.empty())
        WriteFile(gradescope, GradescopeResults(sheets.front()).Text() + '\n');
    std::vector<std::string> written = {csv, gradescope,
                                        feedback.empty() ? "" : "a page for each student in " + feedback};
    std::erase_if(written, [](const std::string& name) { return name.empty(); });
    Say("Wrote " + Join(written, ", and "));
    if (machineFailed)
        Complain("some files could not be checked on this machine, and their cells are empty; the same command tries "
                 "those again");
    return machineFailed ? Failed : Done;
}

} // namespace gpgpu
