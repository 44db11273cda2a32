// The checks of an answer to an exercise, and the search for the cause of a wrong one.
#include "labs/exercise/ExerciseLab.h"

#include "base/Strings.h"
#include "course/Comparison.h"
#include "course/DifferencePicture.h"
#include "course/Shapes.h"
#include "files/Png.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

using course::Results;

class ExerciseChecks {
public:
    explicit ExerciseChecks(ExerciseLab& lab) : lab(lab), exercise(*lab.exercise) {}

    void RunReference() {
        trials.clear();
        for (const course::Case& chosen : course::CheckCases(exercise, lab.Lanes())) {
            Trial& trial = trials.emplace_back(Trial{lab.RigFor(chosen)});
            trial.expected = lab.ResultsOf(course::referenceFile, trial.rig);
            if (!trial.expected.harm.empty())
                throw FaultyExercise(fmt::format("{}: with {}, the reference {}",
                                                 exercise.PathOf(course::referenceFile), chosen.sizes,
                                                 trial.expected.harm));
        }
        for (const auto& [name, values] : trials.front().expected.outputs)
            RefuseIfUnfinished(*exercise.Find(name), values, trials.front().rig.StartOf(name));
    }

    Verdict CheckUsualSize() {
        if (Wrong(trials.front()))
            Blame(trials.front(), "");
        return {Verdict::Passed, "right with " + trials.front().rig.chosen.sizes};
    }

    Verdict CheckOtherSizes(const std::string& shape = "") {
        Trial* largest = nullptr; // of those that fail, since it has the most evidence
        std::vector<std::string> failing;
        for (Trial& trial : trials)
            if (Wrong(trial)) {
                failing.push_back(trial.rig.chosen.sizes);
                largest = largest == nullptr || SizeOf(trial) > SizeOf(*largest) ? &trial : largest;
            }
        if (largest != nullptr) {
            std::erase(failing, largest->rig.chosen.sizes);
            Blame(*largest, shape,
                  failing.empty() ? ""
                                  : fmt::format(" {} of the {} sizes fail; another is {}.", failing.size() + 1,
                                                trials.size(), failing.front()));
        }
        return {Verdict::Passed, fmt::format("right with {} more, from {} up and around the groups' edges",
                                             trials.size() - 1, trials[1].rig.chosen.sizes)};
    }

    Verdict CheckBounds(const std::string& shape = "") {
        for (Trial& trial : trials) {
            const std::string harm = Found(trial).harm;
            if (harm.empty())
                continue;
            const auto sentence = SentenceWhere([&](const course::Mistake& mistake) {
                const std::optional<Results> model = ModelOf(mistake, trial);
                return model && model->harm == harm && Matches(mistake, trial);
            });
            Reject(fmt::format("with {}{}, the kernel {}", shape, trial.rig.chosen.sizes, harm),
                   sentence.value_or(CauseOfHarm(harm)));
        }
        return {Verdict::Passed, "nothing is written past an end, and the inputs are unchanged"};
    }

    /// A CPU's order is the luckiest one, and is also Oclgrind's.
    Verdict CheckOtherOrder(const std::string& shape = "") {
        const cl::Program plain = lab.SwapPrologue(reversedOrder);
        for (Trial& trial : trials) {
            const Results found = lab.ResultsOfAnswer(trial.rig);
            if (const auto wrong = course::FirstWrong(exercise, trial.rig.chosen, trial.expected, found)) {
                lab.SwapBack(plain);
                Reject(fmt::format("with {}{}, and each group's work-items run from the last to the first, {}", shape,
                                   trial.rig.chosen.Describe(), wrong->Describe()),
                       lab.Source().Mentions("atomic_inc") || lab.Source().Mentions("atomic_add")
                           ? "Nothing promises an order. Either a barrier is missing, or the result depends on who is "
                             "first at an atomic."
                           : "Nothing promises an order, so a barrier is missing. In a loop, look also between the end "
                             "of one round and the start of the next.");
            }
        }
        lab.SwapBack(plain);
        return {Verdict::Passed, "also right when each group's work-items run backwards"};
    }

    /// So that an answer which passes on a CPU passes on a GPU, and the other way round.
    Verdict CheckOtherShape() {
        const int lanes = lab.Lanes() == 1 ? 8 : 1;
        lab.UseLanes(lanes);
        RunReference();
        const std::string shape = fmt::format("LANES = {}, ", lanes);
        CheckOtherSizes(shape);
        CheckBounds(shape);
        if (lanes == 1) // the CPU's shape may have no groups to speak of
            CheckOtherOrder(shape);
        return {Verdict::Passed,
                fmt::format("also right with LANES = {}, as on a {}", lanes, lanes == 1 ? "GPU" : "CPU")};
    }

private:
    struct Trial {
        Rig rig;
        Results expected = {};
        std::optional<Results> found = {};
    };

    /// What the reference leaves out is not compared, so one that does too little would pass anything.
    void RefuseIfUnfinished(const course::Argument& array, const std::vector<double>& values,
                            const std::vector<double>& start) const {
        std::size_t written = 0;
        for (std::size_t i = 0; i < values.size(); i++)
            written += values[i] != start[i] ? 1 : 0;
        const KernelSource reference = exercise.Source(course::referenceFile);
        if (4 * written < values.size() && (reference.Mentions("get_global_id") || reference.Mentions("get_local_id")))
            throw FaultyExercise(fmt::format("{}: the reference leaves nearly all of `{}` alone. A single work-item "
                                             "runs it, so it needs a loop in place of get_global_id()",
                                             reference.name, array.name));
        if (written == 0 && array.fill == course::Argument::Unwritten)
            throw FaultyExercise(fmt::format("{}: the reference writes nothing to the output `{}`. If that is not to "
                                             "be checked, move it to [scratch]",
                                             reference.name, array.name));
    }

    std::size_t SizeOf(const Trial& trial) const {
        std::size_t size = 0;
        for (const course::Argument& argument : exercise.arguments)
            size += trial.rig.chosen.ExtentOf(argument).Scalars();
        return size;
    }

    static bool IsUntouched(const Trial& trial) {
        return std::all_of(trial.found->outputs.begin(), trial.found->outputs.end(),
                           [&](const auto& output) { return output.second == trial.rig.StartOf(output.first); });
    }

    static std::string CauseOfHarm(const std::string& harm) {
        return harm.starts_with("changed") ? "An input must stay as it is."
                                           : "Either an index is too large, or a work-item beyond the size is not "
                                             "stopped: a launch is rounded up to whole groups.";
    }

    const Results& Found(Trial& trial) {
        if (!trial.found)
            trial.found = lab.ResultsOfAnswer(trial.rig);
        return *trial.found;
    }

    std::optional<course::Comparison> Wrong(Trial& trial) {
        return course::FirstWrong(exercise, trial.rig.chosen, trial.expected, Found(trial));
    }

    std::optional<Results> ModelOf(const course::Mistake& mistake, Trial& trial) {
        return mistake.IsRecorded() ? course::ReadRecord(exercise, mistake, trial.rig.chosen)
                                    : lab.ResultsOf(mistake.file, trial.rig);
    }

    bool Matches(const course::Mistake& mistake, Trial& trial) {
        const std::optional<Results> model = ModelOf(mistake, trial);
        return model && course::AreAlike(exercise, trial.rig.chosen, *model, Found(trial));
    }

    /// Where several mistakes fit, the other cases decide.
    std::optional<std::string> SentenceWhere(const std::function<bool(const course::Mistake&)>& fits) {
        std::vector<course::Mistake> fitting = exercise.mistakes;
        std::erase_if(fitting, [&](const course::Mistake& mistake) { return !fits(mistake); });
        for (std::size_t i = 0; i < trials.size() && fitting.size() > 1; i++) {
            std::vector<course::Mistake> left = fitting;
            std::erase_if(left, [&](const course::Mistake& mistake) { return !Matches(mistake, trials[i]); });
            fitting = left.empty() ? fitting : left;
        }
        return fitting.empty() ? std::nullopt : std::optional(fitting.front().sentence);
    }

    std::string CauseOf(Trial& trial, const course::Comparison& comparison) {
        const std::vector<double> start = trial.rig.StartOf(comparison.array.name);
        const std::string shape =
            course::ShapeOfError(comparison, start, course::EdgesOf(exercise, trial.rig.chosen.values));
        if (const auto sentence = SentenceWhere([&](const course::Mistake& mistake) {
                return !IsUntouched(trial) && Matches(mistake, trial) && Matches(mistake, trials.front());
            }))
            return *sentence;
        if (const std::string& harm = trial.found->harm; !harm.empty())
            return fmt::format("{}{}The kernel also {}. {}", shape, shape.empty() ? "" : " ", harm, CauseOfHarm(harm));
        if (shape.empty() &&
            !course::AreAlike(exercise, trial.rig.chosen, lab.ResultsOfAnswer(trial.rig), *trial.found))
            return unsteadyCause;
        return shape.empty() ? unknownCause : shape;
    }

    [[noreturn]] void Blame(Trial& trial, const std::string& shape, const std::string& more = "") {
        const course::Comparison comparison = Wrong(trial).value();
        if (comparison.array.shape.size() == 2 && comparison.unwritten < comparison.judged && !IsUntouched(trial) &&
            !lab.differenceFile.empty()) {
            const std::vector<std::size_t> group = trial.rig.chosen.GroupOf(exercise.launches.back());
            const bool isSquare = group.size() == 2 && group[0] == group[1]; // others may cover any block
            WritePng(lab.differenceFile,
                     course::PaintDifference(comparison, isSquare ? group[0] : 0, isSquare ? group[1] : 0));
        }
        Reject(fmt::format("with {}{}, {}", shape, trial.rig.chosen.Describe(), comparison.Describe()),
               CauseOf(trial, comparison) + more);
    }

    ExerciseLab& lab;
    const course::Exercise& exercise;
    std::deque<Trial> trials;
};

} // namespace

Course ExerciseCourse(Harness& harness) {
    auto& lab = dynamic_cast<ExerciseLab&>(harness);
    const auto checks = std::make_shared<ExerciseChecks>(lab);
    const std::vector<course::Case> cases = course::CheckCases(*lab.exercise, lab.Lanes());
    lab.wanted = cases.front();

    Course course;
    course.reference = [checks] { checks->RunReference(); };
    course.stages = {{"results", {}, [checks] { return checks->CheckUsualSize(); }},
                     {"other sizes", {"results"}, [checks] { return checks->CheckOtherSizes(); }},
                     {"bounds", {"results"}, [checks] { return checks->CheckBounds(); }}};
    course.stages.push_back({"other order", {"other sizes", "bounds"}, [checks] { return checks->CheckOtherOrder(); }});
    if (lab.exercise->UsesLanes())
        course.stages.push_back({"other shape", {"other order"}, [checks] { return checks->CheckOtherShape(); }});
    for (Stage& stage : course.stages)
        stage.restsOnBarriers = true;
    course.smallCase = [&lab, cases] {
        for (const course::Case& chosen : {cases[0], cases[1]}) {
            Rig rig = lab.RigFor(chosen);
            lab.ResultsOfAnswer(rig);
        }
        return false;
    };
    return course;
}

} // namespace gpgpu
