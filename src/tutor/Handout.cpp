#include "tutor/Handout.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "compute/CodeText.h"
#include "course/Toml.h"
#include "files/AtomicFile.h"
#include "labs/exercise/ExerciseLab.h"
#include "platform/Platform.h"
#include "tutor/Progress.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <system_error>

namespace gpgpu {
namespace {

using course::Exercise;
using course::Files;

std::string RecordOf(const course::ExercisePointer& exercise, const course::Mistake& mistake) {
    ExerciseLab lab(exercise);
    lab.Open(PickDevice("", 0, Prefer::Cpu), exercise->Source(course::referenceFile), course::referenceKernel);
    platform::ExplainCrashes(fmt::format("error: {} crashed, so nothing was handed out; mend it or take it out\n",
                                         Printable(exercise->PathOf(mistake.file))),
                             BadInput);
    const std::vector<course::Case> cases = course::CheckCases(*exercise, lab.Lanes());
    std::vector<course::Results> results;
    for (const course::Case& chosen : cases) {
        Rig rig = lab.RigFor(chosen);
        results.push_back(lab.ResultsOf(mistake.file, rig));
    }
    return course::WriteRecord(mistake, cases, results);
}

/// All that a check reads, but for the mistakes that are written like an answer: they are most of a solution.
Files CopyForChecking(const Exercise& exercise) {
    Files files = {{course::exerciseFile, exercise.TextOf(course::exerciseFile)}};
    if (!exercise.lab.empty())
        return files;
    files.merge(exercise.WithHeaders(course::starterFile));
    files.merge(exercise.WithHeaders(course::referenceFile));
    for (const course::Mistake& mistake : exercise.mistakes)
        if (mistake.IsRecorded())
            files[mistake.file] = exercise.TextOf(mistake.file);
        else if (exercise.IsPlain(mistake.file))
            files.merge(exercise.WithHeaders(mistake.file));
    return files;
}

/// All that the student opens.
Files CopyForWork(const Exercise& exercise) {
    Files files = exercise.WithHeaders(course::starterFile);
    files.erase(course::starterFile);
    files[exercise.file] = exercise.TextOf(course::starterFile);
    const std::string lesson = exercise.TextOf(course::lessonFile);
    if (!lesson.empty())
        files[exercise.LessonPath()] = lesson;
    for (const auto& [path, bytes] : exercise.files)
        if (course::IsPicture(path) && lesson.find(path) != std::string::npos)
            files["lessons/" + path] = bytes;
    return files;
}

/// As code, or commented out.
void RefuseSolutionIn(const Exercise& exercise, const std::string& name, const std::string& text) {
    const std::string solution = exercise.TextOf(course::solutionFile);
    const auto has = [&](const auto& reduced) { return reduced(text).find(reduced(solution)) != std::string::npos; };
    if (!Fingerprint(solution).empty() &&
        (has(Fingerprint) || has([](const std::string& code) { return ReplaceAll(WithoutSpaces(code), "/", ""); })))
        throw InputError(exercise.PathOf(name) +
                         " has the whole solution in it, and students get that file; take it out");
}

void RefuseTeachersFolder(const Path& copy) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(copy, ignored))
        if (IsFile(entry.path() / course::solutionFile) || entry.path().filename() == course::solutionFile ||
            !IsFile(copy / course::courseFile))
            throw InputError(fmt::format("{} is in the way of the students' copy of the course; hand out into another "
                                         "folder",
                                         copy.lexically_normal().string()));
}

/// It lists what is in the folder, whichever course that came from.
std::string CourseFileFor(const Path& folder, const course::Syllabus& earlier, const course::Syllabus& syllabus) {
    std::string list;
    const std::string title = !syllabus.folder.empty() ? syllabus.title : !earlier.folder.empty() ? earlier.title : "";
    std::set<std::string> listed;
    for (const course::Syllabus* from : {&earlier, &syllabus, &course::Syllabus::Shipped()})
        for (const course::ExercisePointer& exercise : from->exercises)
            if (IsFile(folder / Path(exercise->file)) &&
                (from != &earlier || syllabus.folder.empty() || !syllabus.Find(exercise->file)) &&
                (exercise->folder.empty() ||
                 course::IsExerciseFolder(folder / course::handedOutFolder / exercise->name)) &&
                listed.insert(FoldName(exercise->file)).second)
                list += fmt::format("    {},\n", course::InQuotes(exercise->name));
    return fmt::format("# gpgpu reads this folder to check your work. Keep it beside your files, as it is.\n"
                       "version = {}\n{}exercises = [\n{}]\n",
                       course::formatVersion, title.empty() ? "" : fmt::format("title = {}\n", course::InQuotes(title)),
                       list);
}

} // namespace

bool WriteIfNew(const Path& path, std::string_view text) {
    if (std::filesystem::exists(std::filesystem::symlink_status(path)))
        return false;
    MakeFolder(path.parent_path());
    WriteFile(path, text);
    return true;
}

course::Files PlanHandout(const std::vector<course::ExercisePointer>& exercises) {
    Files forWork = {{progressFile, ""}};
    for (const course::ExercisePointer& exercise : exercises) {
        Files given = CopyForChecking(*exercise);
        given[course::lessonFile] = exercise->TextOf(course::lessonFile);
        for (const auto& [path, text] : given)
            RefuseSolutionIn(*exercise, path, text);
        for (const auto& [path, text] : CopyForWork(*exercise))
            if (forWork.emplace(path, text).first->second != text)
                throw InputError(fmt::format("{} and an earlier exercise each have a file {}, and a student's folder "
                                             "can hold only one; rename one of them",
                                             exercise->name, Path(path).filename().string()));
    }
    return forWork;
}

void HandOut(const course::Syllabus& syllabus, const std::vector<course::ExercisePointer>& exercises,
             const Path& folder) {
    // All that can fail comes before the first file is written.
    const Path copy = folder / course::handedOutFolder;
    const Files forWork = PlanHandout(exercises);
    std::map<std::string, Files> forChecking;
    for (const course::ExercisePointer& exercise : exercises) {
        if (exercise->folder.empty())
            continue;
        Files& files = forChecking[exercise->name] = CopyForChecking(*exercise);
        for (const course::Mistake& mistake : exercise->mistakes)
            if (!files.contains(mistake.file))
                files[Path(mistake.file).replace_extension(".toml").generic_string()] = RecordOf(exercise, mistake);
    }
    const bool listsCourse = !syllabus.folder.empty() || !forChecking.empty() || IsFile(copy / course::courseFile);
    if (listsCourse)
        RefuseTeachersFolder(copy);
    const course::Syllabus earlier = course::Syllabus::For("", folder);

    WriteIfNew(folder / "README.md", FindShipped("course/README.md").value_or(""));
    std::size_t written = 0;
    for (const auto& [path, text] : forWork) {
        const bool isNew = WriteIfNew(folder / Path(path), text);
        written += isNew && path.ends_with(".cl") ? 1 : 0;
        if (!isNew && path != progressFile && ReadBytes(folder / Path(path), 1 << 30) != text)
            Say("Kept " + (folder / Path(path)).string() +
                ", which differs from the course's; delete it to get that one");
    }
    for (const auto& [name, files] : forChecking) {
        std::error_code ignored;
        std::filesystem::remove_all(copy / name / "mistakes", ignored);
        course::WriteFiles(copy / name, files);
    }
    if (listsCourse) {
        MakeFolder(copy);
        WriteFile(copy / course::courseFile, CourseFileFor(folder, earlier, syllabus));
    }
    Say(fmt::format("Wrote {} starter{} into {}, with the lessons and without the solutions", written,
                    written == 1 ? "" : "s", folder.string()));
}

} // namespace gpgpu
