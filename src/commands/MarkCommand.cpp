#include "commands/Commands.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"
#include "mark/MarkReport.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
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
  gpgpu mark /autograder/submission --gradescope results.json)";

void MakeFolder(const Path& folder) {
    std::error_code error;
    if (std::filesystem::create_directories(folder, error); error)
        throw WriteError(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
}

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

/// The kernels always count, and a host class does if anyone has handed one in.
std::vector<Exercise> UsualExercises(const std::vector<Student>& students) {
    std::vector<Exercise> exercises = AllExercises();
    std::set<std::string> handedIn;
    for (Student student : students)
        for (const Answer& answer : FindAnswers(student, exercises))
            handedIn.insert(answer.exercise->name);
    std::erase_if(exercises,
                  [&](const Exercise& exercise) { return exercise.isHost && !handedIn.contains(exercise.name); });
    return exercises;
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
    flags.Number("--timeout", "Seconds for each kernel, or each run of a class (default 30)", options.check.timeout,
                 {0.1, 86400});
    flags.Switch("--no-oclgrind", "Leave out the search for races and bad accesses", options.check.noOclgrind);
    options.check.choice.DeclareBind(flags);
    options.check.device.Declare(flags, "a CPU");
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
    std::vector<Exercise> exercises;
    if (!weights.empty())
        exercises = ReadWeights(ReadText(ResolveInputPath(weights), 1 << 20), weights);

    const Path root = ResolveInputPath(folder);
    std::vector<HandedFile> files = Gather(root, gradescope.empty());
    LeaveOut(files, root, {csv, feedback, options.reports, gradescope, weights});
    std::vector<HandedFile> strays;
    std::vector<Student> students =
        gradescope.empty() ? SortByStudent(files, strays) : std::vector<Student>{{"your submission", files}};
    if (students.empty())
        throw InputError(folder + " has no student's folder, zip or kernel in it");
    if (weights.empty())
        exercises = UsualExercises(students);
    std::vector<std::vector<Answer>> answers(students.size());
    std::transform(students.begin(), students.end(), answers.begin(),
                   [&](Student& student) { return FindAnswers(student, exercises); });

    Runner runner(options);
    runner.TryMachine();
    for (const Path& made : {options.reports, Path(feedback)})
        if (!made.empty())
            MakeFolder(made);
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
