#include "labs/exercise/ExerciseLab.h"

#include "base/Strings.h"
#include "cli/Console.h"
#include "compute/CodeText.h"
#include "course/Comparison.h"
#include "labs/exercise/ExerciseView.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gpgpu {
namespace {

/// Turns what would be blamed on the student into the exercise's fault.
auto InOwnFile(const course::Exercise& exercise, const std::string& file, const auto& work) {
    try {
        return work();
    } catch (const InputError& error) {
        const std::string message = error.what();
        throw FaultyExercise(message.starts_with(exercise.PathOf(file)) ? message
                                                                        : exercise.PathOf(file) + ": " + message);
    }
}

} // namespace

ExerciseLab::ExerciseLab(course::ExercisePointer chosen) : exercise(std::move(chosen)), shown(exercise->display.array) {
    guardWords = 1 << 16;
}

std::string ExerciseLab::Prologue() const {
    std::string macros =
        fmt::format("#define ANY {}\n{}", course::anyValue, exercise->UsesLanes() ? "#define LANES GPGPU_LANES\n" : "");
    const course::Values values = course::ConstantsOf(*exercise, device.lanes);
    for (const auto& constant : exercise->constants) {
        const double value = values.at(constant.first);
        const std::string digits = value == std::floor(value) && std::abs(value) < 1e10 ? fmt::format("{:.0f}", value)
                                                                                        : fmt::format("{:.9e}f", value);
        macros += fmt::format("#define {} {}\n", constant.first, value < 0 ? '(' + digits + ')' : digits);
    }
    return macros;
}

const cl::Program& ExerciseLab::ProgramOf(const std::string& file) {
    if (!programs.contains(file))
        programs.emplace(file, BuildOther(exercise->Source(file)));
    return programs.at(file);
}

void ExerciseLab::UseLanes(int lanes) {
    device.lanes = lanes;
    programs.clear();
    Build();
}

Rig ExerciseLab::RigFor(const course::Case& chosen) {
    Rig made(*exercise, chosen, device, queue, guardBuffers ? guardWords : 0);
    if (DeclaresKernel(exercise->TextOf(course::referenceFile), course::prepareKernel)) {
        InOwnFile(*exercise, course::referenceFile,
                  [&] { made.UseAlone(ProgramOf(course::referenceFile), course::prepareKernel); });
        made.Allocate();
        made.Upload();
        made.Launch();
        made.KeepAsStart();
    }
    return made;
}

void ExerciseLab::BindAnswer(Rig& on) const {
    if (entry == course::referenceKernel)
        on.UseAlone(program, entry);
    else
        on.UseAnswer(program, binds);
}

course::Results ExerciseLab::ResultsOfAnswer(Rig& on) {
    BindAnswer(on);
    return on.Run();
}

course::Results ExerciseLab::ResultsOf(const std::string& file, Rig& on) {
    InOwnFile(*exercise, file, [&] {
        if (file == course::referenceFile || exercise->IsPlain(file))
            on.UseAlone(ProgramOf(file), course::referenceKernel);
        else
            on.UseAnswer(ProgramOf(file));
    });
    return on.Run();
}

void ExerciseLab::Setup() {
    rig.reset();
    rig = RigFor(wanted ? *wanted : course::RunCase(*exercise, device.lanes, seed, given));
    BindAnswer(*rig); // its errors come before the wait for the reference
    expected.reset();
    if (!wanted)
        FindExpected();
    BindAnswer(*rig);
    rig->Allocate();
}

/// One work-item of a GPU is too slow for a large case, and a long kernel may freeze the desktop.
void ExerciseLab::FindExpected() {
    judged.reset();
    if (device.type != "CPU")
        judged = RigFor(course::CheckCases(*exercise, device.lanes).front());
    expected = ResultsOf(course::referenceFile, judged ? *judged : *rig);
}

void ExerciseLab::SetupSmall(const Flags& /*flags*/) {
    wanted = course::ProfileCase(*exercise, given);
    Setup();
}

Timings ExerciseLab::Compute() {
    if (judged)
        foundInJudged = ResultsOfAnswer(*judged);
    Timings times;
    Stopwatch stopwatch;
    rig->Upload();
    times.upload = stopwatch.Lap();
    rig->Launch();
    times.kernel = stopwatch.Lap();
    for (const course::Argument& array : exercise->arguments)
        if (array.use == course::Argument::Output)
            rig->Download(array.name);
    times.download = stopwatch.Lap();
    isVerified = expected.has_value();
    return times;
}

/// A wrong picture is worth seeing, so only harm stops the run.
void ExerciseLab::Verify() const {
    const course::Results found = rig->Results();
    if (!found.harm.empty())
        throw WrongResult("the kernel " + found.harm);
    flaw.clear();
    if (!isVerified)
        return;
    const course::Case& chosen = (judged ? judged : rig)->chosen;
    const course::Results& compared = judged ? *foundInJudged : found;
    if (const auto comparison = course::FirstWrong(*exercise, chosen, *expected, compared))
        flaw = fmt::format("with {}, {}", chosen.sizes, comparison->Describe());
}

void ExerciseLab::Summarize(Json& report) const {
    if (flaw.empty())
        Say(fmt::format("{}: the result is right, with {}", exercise->name, (judged ? judged : rig)->chosen.sizes));
    if (judged)
        Note(fmt::format("on a GPU only that small case is compared; the run itself has {}", rig->chosen.sizes));
    report.Add({{"lab", exercise->name}, {"verified", flaw.empty()}, {"values", NumbersAsJson(rig->chosen)}});
    if (!exercise->display.value || !flaw.empty())
        return;
    course::Values sums = rig->chosen.values;
    for (const auto& [name, values] : rig->Results().outputs)
        sums[name] = std::accumulate(values.begin(), values.end(), 0.0);
    Say(fmt::format("{} {:.7g}", exercise->display.label, exercise->display.value.Evaluate(sums)));
    report.Add({{"value", exercise->display.value.Evaluate(sums)}});
}

void ExerciseLab::Save(const std::string& path) const {
    ExerciseView(*exercise, *rig, shown).Save(path);
}

void ExerciseLab::Show(Window& window) const {
    ExerciseView(*exercise, *rig, shown).Show(window);
}

bool ExerciseLab::MoveSliders(Panel& panel) {
    bool moved = false;
    for (const course::Argument& number : exercise->arguments) {
        if (!number.IsNumber() || number.range.empty())
            continue;
        const auto [lower, upper] = rig->chosen.RangeOf(number);
        auto real = static_cast<float>(rig->chosen.values[number.name]);
        const auto asInt = [](double value) { return static_cast<int>(std::clamp(value, -1e9, 1e9)); };
        int whole = asInt(real);
        if (number.IsReal() ? panel.Slider(number.name, real, static_cast<float>(lower), static_cast<float>(upper))
                            : panel.Slider(number.name, whole, asInt(lower), asInt(upper))) {
            given[number.name] = number.IsReal() ? static_cast<double>(real) : whole;
            moved = true;
        }
    }
    return moved;
}

bool ExerciseLab::Update(Window& window) {
    Panel& panel = window.GetPanel();
    panel.Text(exercise->title + '\n' + rig->chosen.sizes);
    if (!flaw.empty())
        panel.Problem("Not right yet: " + flaw);
    const std::vector<std::string> choices = ExerciseView::Choices(*exercise);
    auto index = static_cast<int>(std::find(choices.begin(), choices.end(), shown) - choices.begin());
    const bool chose = choices.size() > 1 && panel.Choice("array", index, choices);
    shown = choices[index];
    const bool moved = MoveSliders(panel);
    if (window.GetInput().Pressed('R')) {
        given = givenAtStart;
        Refresh();
        Verify();
        return true;
    }
    const bool advances = exercise->display.animate && window.SecondsToAdvance() > 0;
    if (!moved && !advances)
        return chose;
    // The reference would be too slow to follow a slider.
    const course::Case next = course::RunCase(*exercise, device.lanes, seed, given);
    const auto isResized = [&](const course::Argument& array) {
        return next.ExtentOf(array).Scalars() != rig->chosen.ExtentOf(array).Scalars();
    };
    if (moved && (!exercise->display.animate ||
                  std::any_of(exercise->arguments.begin(), exercise->arguments.end(), isResized))) {
        rig = RigFor(next);
        BindAnswer(*rig);
        rig->Allocate();
        rig->Upload();
    }
    rig->chosen = next;
    if (exercise->display.animate && !advances)
        return true;
    const Stopwatch stopwatch;
    rig->Launch();
    timings.kernel = stopwatch.Milliseconds();
    isVerified = false;
    return true;
}

} // namespace gpgpu
