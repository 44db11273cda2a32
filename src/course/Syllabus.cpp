#include "course/Syllabus.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "compute/CodeText.h"
#include "course/Toml.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <string_view>
#include <system_error>
#include <utility>

namespace gpgpu::course {
namespace {

constexpr std::size_t mostExercises = 200;

/// Null if none of that name is shipped.
ExercisePointer ShippedExercise(const std::string& name) {
    const std::string prefix = "course/" + name + '/';
    Files files;
    for (const ShippedFile& file : ShippedFiles())
        if (file.path.starts_with(prefix))
            files.emplace(file.path.substr(prefix.size()), file.text);
    return files.empty() ? nullptr : std::make_shared<Exercise>(Exercise::From(name, {}, std::move(files)));
}

/// Sorted, with the numbers at their fronts by their values.
std::vector<std::string> ExerciseFoldersIn(const Path& folder) {
    std::vector<std::string> names;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
        if (IsExerciseFolder(entry.path()) || IsFile(entry.path() / starterFile))
            names.push_back(entry.path().filename().string());
    const auto key = [](const std::string& name) {
        return std::pair(ParseInteger(name.substr(0, name.find_first_not_of("0123456789"))).value_or(1 << 30), name);
    };
    std::sort(names.begin(), names.end(), [&](const auto& left, const auto& right) { return key(left) < key(right); });
    return names;
}

/// A student's file is known by its name or its kernels, so no two exercises may share those.
void RefuseTwins(const Syllabus& syllabus) {
    std::map<std::string, const Exercise*> owners;
    for (const ExercisePointer& exercise : syllabus.exercises) {
        const std::vector<std::string> kernels = exercise->Kernels();
        for (const std::string& mark : {"the file name " + Lower(exercise->file),
                                        "the first kernel " + (kernels.empty() ? exercise->lab : kernels[0])})
            if (const auto [other, isNew] = owners.emplace(mark, exercise.get()); !isNew)
                throw InputError(fmt::format("{}: {} has {} too; give one of them another",
                                             exercise->PathOf(exerciseFile), other->second->name, mark));
    }
    if (syllabus.exercises.size() > mostExercises)
        throw InputError(
            fmt::format("{} has more than the limit of {} exercises", syllabus.folder.string(), mostExercises));
}

Syllabus FromCourseFile(std::string_view text, const Path& folder) {
    const Toml top = Toml::Parse(text, ((folder.empty() ? "course" : folder) / courseFile).generic_string());
    top.CheckVersion(formatVersion);
    top.Allow({"version", "title", "exercises"});
    Syllabus syllabus = {top.TextOf("title"), folder};
    std::vector<std::string> own = folder.empty() ? std::vector<std::string>() : ExerciseFoldersIn(folder);
    for (const Toml& name : top.Need("exercises", R"(["first-folder", "second-folder"])").AsList()) {
        const ExercisePointer exercise = std::count(own.begin(), own.end(), name.AsText()) > 0
                                             ? std::make_shared<Exercise>(Exercise::Read(folder / Path(name.text)))
                                             : ShippedExercise(name.text);
        if (!exercise) {
            for (const ExercisePointer& shipped : Syllabus::Shipped().exercises)
                own.push_back(shipped->name);
            name.Fail(fmt::format("'{}' is neither a folder here with an {}, nor one of gpgpu's exercises{}", name.text,
                                  exerciseFile, DidYouMean(name.text, own)));
        }
        if (std::any_of(syllabus.exercises.begin(), syllabus.exercises.end(),
                        [&](const ExercisePointer& earlier) { return earlier->name == name.text; }))
            name.Fail(fmt::format("{} is in the list already; take one out", name.text));
        syllabus.exercises.push_back(exercise);
    }
    if (syllabus.exercises.empty())
        top.Find("exercises")->Fail("the list is empty; name the exercises' folders in it");
    return syllabus;
}

} // namespace

const Syllabus& Syllabus::Shipped() {
    static const Syllabus shipped = FromCourseFile(FindShipped("course/course.toml").value_or(""), {});
    return shipped;
}

Syllabus Syllabus::Read(const std::string& typed) {
    Path folder = ResolveInputPath(typed);
    if (folder.filename() == courseFile || folder.filename() == exerciseFile)
        folder = folder.has_parent_path() ? folder.parent_path() : ".";
    Syllabus syllabus = {"", folder};
    if (IsFile(folder / courseFile))
        syllabus = FromCourseFile(ReadText(folder / courseFile, 1 << 20), folder);
    else if (IsExerciseFolder(folder) || IsFile(folder / starterFile))
        syllabus.exercises = {std::make_shared<Exercise>(Exercise::Read(folder))};
    else
        for (const std::string& name : ExerciseFoldersIn(folder))
            syllabus.exercises.push_back(std::make_shared<Exercise>(Exercise::Read(folder / Path(name))));
    if (syllabus.exercises.empty())
        throw InputError(fmt::format("{} is no course: name a folder that has an {}, or one that has such folders",
                                     typed, exerciseFile));
    RefuseTwins(syllabus);
    return syllabus;
}

Syllabus Syllabus::For(const std::string& typed, const Path& folder) {
    const Path handedOut = (folder / handedOutFolder).lexically_normal();
    return !typed.empty() ? Read(typed) : IsFile(handedOut / courseFile) ? Read(handedOut.string()) : Shipped();
}

ExercisePointer Syllabus::Find(const std::string& name) const {
    const auto found = std::find_if(exercises.begin(), exercises.end(), [&](const ExercisePointer& exercise) {
        return FoldName(name) == FoldName(exercise->name) || FoldName(name) == FoldName(exercise->file) ||
               FoldName(name + ".cl") == FoldName(exercise->file);
    });
    return found == exercises.end() ? nullptr : *found;
}

ExercisePointer Syllabus::Need(const std::string& typed) const {
    const bool isPath = typed.find_first_of("/\\") != std::string::npos;
    if (ExercisePointer exercise = isPath ? nullptr : Find(typed))
        return exercise;
    if (IsExerciseFolder(ResolveInputPath(typed)))
        return std::make_shared<Exercise>(Exercise::Read(ResolveInputPath(typed)));
    if (ExercisePointer shipped = isPath ? nullptr : Shipped().Find(typed))
        return shipped;
    std::vector<std::string> names(exercises.size());
    std::transform(exercises.begin(), exercises.end(), names.begin(), [](const auto& known) { return known->name; });
    throw InputError(fmt::format("there is no exercise '{}'{}\n{}", typed, DidYouMean(typed, names),
                                 folder.empty() ? "`gpgpu exercises` lists them" : "This course has " + Join(names)));
}

ExercisePointer Syllabus::Recognise(const KernelSource& source) const {
    // A file that began as a copy of an earlier answer may still have that one's kernel too.
    const std::vector<std::string> declared = KernelsDeclaredIn(source.text);
    const std::string fileName = FoldName(Path(source.name).filename().string());
    ExercisePointer best;
    for (const ExercisePointer& exercise : exercises)
        if (exercise->lab.empty() && std::count(declared.begin(), declared.end(), exercise->Kernels()[0]) > 0 &&
            (!best || fileName != FoldName(best->file)))
            best = exercise;
    const ExercisePointer named = Find(fileName);
    return best || !named || FoldName(named->file) != fileName ? best : named;
}

std::vector<ExercisePointer> Syllabus::Select(const std::vector<std::string>& names) const {
    std::vector<ExercisePointer> selected(names.size());
    std::transform(names.begin(), names.end(), selected.begin(), [&](const std::string& name) { return Need(name); });
    return names.empty() ? exercises : selected;
}

bool HasExercises(const Path& folder) {
    return IsCourseFolder(folder) || !ExerciseFoldersIn(folder / ".").empty();
}

bool IsCourseFolder(const Path& folder) {
    return IsFile(folder / courseFile) || IsExerciseFolder(folder);
}

} // namespace gpgpu::course
