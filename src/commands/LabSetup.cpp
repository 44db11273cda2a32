#include "commands/LabSetup.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "cli/Console.h"
#include "labs/exercise/ExerciseLab.h"

#include <fmt/format.h>

#include <string_view>
#include <utility>
#include <vector>

namespace gpgpu {

void LabSetup::Declare(Flags& flags) {
    choice.Declare(flags);
    flags.Value("--set", "NAME=VALUE", "One of an exercise's sizes or numbers; may be repeated",
                [this](const std::string& text) {
                    const std::vector<std::string_view> sides = Split(text, '=');
                    if (sides.size() != 2 || !ParseNumber(Trim(sides[1])))
                        throw InputError("give a name and a number, as in --set n=1000");
                    given[std::string(Trim(sides[0]))] = ParseNumber(Trim(sides[1])).value_or(0);
                });
    for (const Lab& lab : Labs()) {
        flags.Group(HeadingOf(lab.name));
        (applications[lab.name] = lab.create())->DeclareFlags(flags);
    }
}

KernelSource LabSetup::Load(const std::string& path) {
    if (!path.empty() && !course::IsExerciseFolder(ResolveInputPath(path)))
        return LoadKernelToRun(path);
    if (!path.empty())
        choice.exercise = path + "/.";
    const course::ExercisePointer exercise = course::Syllabus::For(choice.course, "").Need(choice.exercise);
    if (!exercise->lab.empty())
        return LoadShippedKernel(exercise->file);
    return exercise->Source(exercise->files.contains(course::solutionFile) ? course::solutionFile
                                                                           : course::referenceFile);
}

course::ExercisePointer LabSetup::Budgeted(const std::string& path) const {
    LabSetup copy;
    copy.choice = choice;
    const bool isOwn = path.empty() || course::IsExerciseFolder(ResolveInputPath(path));
    const KernelSource source = isOwn ? copy.Load(path) : LoadKernel(path);
    const course::ExercisePointer exercise = copy.choice.FindExercise(source);
    return exercise && given.empty() && !exercise->budgets.empty() ? exercise : nullptr;
}

Harness& LabSetup::Choose(const KernelSource& source, const Flags& flags, const std::string& path) {
    const Lab chosen = choice.Settle(source);
    if (chosen.exercise) {
        for (const Lab& lab : Labs())
            for (const std::string& flag : flags.GivenIn(HeadingOf(lab.name)))
                throw InputError(fmt::format("{} is for the {} lab; an exercise takes its sizes as in --set {}=100",
                                             flag, lab.name,
                                             chosen.exercise->sizes.empty() ? "n" : chosen.exercise->sizes[0].name));
        auto lab = std::make_unique<ExerciseLab>(chosen.exercise);
        lab->given = given;
        return *(applications[chosen.name] = std::move(lab));
    }
    if (!given.empty())
        throw InputError(fmt::format(
            "--set is for an exercise; the {} lab has flags of its own, which `gpgpu --help` lists", chosen.name));
    Harness& application = *applications[chosen.name];
    for (const Lab& lab : Labs())
        RefuseFlagsOf(flags, lab.name, path, choice.lab);
    return application;
}

void LabSetup::Open(Harness& application, const Device& device, KernelSource source) const {
    if (choice.guessed)
        Note("the kernel `" + choice.entry + "` is taken for that of the " + choice.lab + " lab; --lab names another");
    application.binds = choice.binds;
    application.Open(device, std::move(source), choice.entry);
}

void LabSetup::RefuseAll(const Flags& flags, const std::string& reason) const {
    std::vector<std::string> names = {"--lab", "--entry", "--bind", "--exercise", "--course", "--set"};
    for (const auto& [lab, application] : applications)
        for (const std::string& name : flags.GivenIn(HeadingOf(lab)))
            names.push_back(name);
    for (const std::string& name : names)
        if (flags.Given(name))
            throw InputError(std::string(name).append(" ").append(reason));
}

} // namespace gpgpu
