#include "check/Checker.h"

#include "platform/Platform.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

Course CourseFor(const Lab& lab, Harness& application) {
    if (lab.course != nullptr)
        return lab.course(application);
    const auto run = [&application] {
        RunGuarded(application, "with the lab's defaults", "An index is too large.");
        return Verdict{Verdict::Remark, "it stays within its buffers; this lab has no checks of its own"};
    };
    return {{{"runs", {}, run}}, [] { return false; }};
}

void RunStages(const Course& course, const Path& path) {
    for (const Stage& stage : course.stages) {
        const Journal journal = Journal::Read(path);
        if (journal.StatusOf(stage.name) != Verdict::Unchecked ||
            std::count(journal.waiting.begin(), journal.waiting.end(), stage.name) > 0)
            continue;
        const auto any = [&](const std::vector<std::string>& stages, Verdict::Status status) {
            return std::any_of(stages.begin(), stages.end(),
                               [&](const std::string& name) { return journal.StatusOf(name) == status; });
        };
        if (any(stage.needs, Verdict::Failed) || any(stage.needs, Verdict::Unchecked)) {
            Journal::Append(path, Journal::Waits, stage.name);
            continue;
        }
        Journal::Append(path, Journal::Begins, stage.name);
        if (stage.restsOnBarriers)
            Journal::Append(path, Journal::RestsOnBarriers, stage.name);
        try {
            Journal::Append(path, {stage.name, stage.run()});
        } catch (const NotYet&) {
            Journal::Append(path, Journal::Waits, stage.name);
        } catch (const WrongResult& wrong) {
            if (any(stage.excuses, Verdict::Failed))
                Journal::Append(path, Journal::Waits, stage.name);
            else
                Journal::Append(path, {stage.name, {Verdict::Failed, wrong.what()}});
        } catch (const InputError& wrong) {
            Journal::Append(path, {stage.name, {Verdict::Failed, wrong.what()}});
        }
    }
}

/// The stages that come before a lab's own. Each is recorded once, however many child processes go through it.
class Preparation {
public:
    Preparation(const std::string& file, CheckOptions& options, const Path& journal)
        : file(file), options(options), journal(journal) {}

    /// Returns the stages that come next, unless these have failed.
    std::optional<Course> Run(bool smallCase) {
        if (!Step(buildStage, [&] { return Build(smallCase); }))
            return std::nullopt;
        if (const std::string warnings = application->Warnings(); !warnings.empty())
            Step("warnings", [&] { return Verdict{Verdict::Remark, "the compiler suspects a mistake:\n" + warnings}; });
        if (const std::string solution = IncludedSolution(application->Source(), options.choice.entry);
            !solution.empty()) {
            Step(ownWorkStage, [&] {
                return Verdict{Verdict::Failed, fmt::format("the file includes gpgpu's solution {}. Write the kernel "
                                                            "in this file, or in headers of your own.",
                                                            solution)};
            });
            return std::nullopt;
        }
        const Course course = CourseFor(lab, *application); // first, because it sets the lab's sizes
        if (course.reference && !smallCase) {
            Journal::Append(journal, Journal::Begins, referenceStage);
            course.reference();
        }
        return Step(bindStage, [&] { return Bind(); }) ? std::optional(course) : std::nullopt;
    }

private:
    bool Step(const std::string& stage, const std::function<Verdict()>& work) {
        const bool isFirst = Journal::Read(journal).StatusOf(stage) == Verdict::Unchecked;
        Journal::Append(journal, Journal::Begins, stage);
        Verdict verdict;
        try {
            verdict = work();
        } catch (const Ambiguity& ambiguity) {
            verdict = {Verdict::Unchecked, ambiguity.what()};
        } catch (const InputError& error) {
            verdict = {Verdict::Failed, error.what()};
        }
        if (isFirst || verdict.status == Verdict::Failed)
            Journal::Append(journal, {stage, verdict});
        return verdict.status == Verdict::Passed;
    }

    Verdict Build(bool smallCase) {
        KernelSource source = LoadKernel(file);
        const bool isShipped = source.files.empty();
        const auto pick = [&] { return PickDevice(options.device.choice, options.device.lanes, Prefer::Cpu); };
        try {
            lab = options.choice.Settle(source);
            application = lab.create();
        } catch (const InputError&) { // an error in it is the better news
            if (source.Mentions("void"))
                Workbench().Open(pick(), source, "");
            throw;
        }
        Journal::Append(journal, Journal::LabIs, options.choice.lab);
        const Device device = pick();
        Journal::Append(journal, Journal::DeviceIs, device.name);
        application->guardBuffers = !smallCase;
        application->binds = options.choice.binds;
        application->differenceFile = Path(journal).concat(".png");
        application->Open(device, std::move(source), options.choice.entry);
        platform::ExplainCrashes("", 1);
        application->EntryKernel();
        return {Verdict::Passed, isShipped ? "but this is the shipped kernel: there is no " + file + " in this folder"
                                 : options.choice.guessed
                                     ? fmt::format("and its kernel `{}` is taken for that of the {} lab; for a "
                                                   "teacher's exercise, give --course FOLDER",
                                                   options.choice.entry, options.choice.lab)
                                     : fmt::format("and has the kernel `{}`", options.choice.entry)};
    }

    Verdict Bind() {
        application->Setup();
        for (const Slot& slot : application->Kernel().slots) // so that the run under Oclgrind needs no trials
            if (slot.basis == Slot::Trial || slot.basis == Slot::Order ||
                (slot.basis == Slot::Unused && slot.IsNumber()))
                Journal::Append(journal, Journal::Binds, slot.name + '=' + (slot.role.empty() ? "0" : slot.role));
        const std::string roles = DescribeRoles(application->Kernel().slots);
        return {Verdict::Passed,
                roles.empty() ? fmt::format("all have the {}'s own names", lab.exercise ? "exercise" : "lab") : roles};
    }

    const std::string& file;
    CheckOptions& options;
    const Path& journal;
    Lab lab;
    std::unique_ptr<Harness> application;
};

} // namespace

void RunCheckWorker(const std::string& file, CheckOptions options, const Path& journal, bool smallCase) {
    // The parent stops this process in time, unless it was killed itself.
    std::thread([limit = std::chrono::duration<double>(options.timeout + 10)] {
        std::this_thread::sleep_for(limit);
        std::_Exit(1);
    }).detach();
    // PoCL would otherwise compile again for each shape of work-group, and the checks use many.
    platform::SetEnvironment("POCL_WORK_GROUP_SPECIALIZATION", "0");
    Preparation preparation(file, options, journal);
    try {
        if (const std::optional<Course> course = preparation.Run(smallCase)) {
            if (!smallCase)
                RunStages(*course, journal);
            else if (course->smallCase())
                Journal::Append(journal, Journal::AllowsRaces);
        }
        Journal::Append(journal, Journal::Finishes);
    } catch (const DeviceError& error) {
        Journal::Append(journal, Journal::DeviceFails, error.what());
    } catch (const FaultyExercise& error) {
        Journal::Append(journal, Journal::ExerciseFails, error.what());
    } catch (const cl::Error& error) {
        Journal::Append(journal,
                        IsBadAccess(error)      ? Journal::AccessesBadly
                        : KernelMayCause(error) ? Journal::Faults
                                                : Journal::DeviceFails,
                        Describe(error));
    }
    std::_Exit(0); // releasing a context takes long, and one that is dead may hang
}

} // namespace gpgpu
