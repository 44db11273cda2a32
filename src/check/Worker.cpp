#include "check/Checker.h"

#include "platform/Platform.h"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <memory>
#include <string>
#include <thread>
#include <utility>

namespace gpgpu {
namespace {

Course CourseFor(const std::string& lab, Harness& application) {
    for (const Lab& known : Labs())
        if (known.name == lab && known.course != nullptr)
            return known.course(application);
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
        if (!std::all_of(stage.needs.begin(), stage.needs.end(),
                         [&](const std::string& need) { return journal.StatusOf(need) == Verdict::Passed; })) {
            Journal::Append(path, Journal::Waits, stage.name);
            continue;
        }
        Journal::Append(path, Journal::Begins, stage.name);
        try {
            Journal::Append(path, {stage.name, stage.run()});
        } catch (const WrongResult& wrong) {
            Journal::Append(path, {stage.name, {Verdict::Failed, wrong.what()}});
        } catch (const InputError& wrong) {
            Journal::Append(path, {stage.name, {Verdict::Failed, wrong.what()}});
        }
    }
}

/// Leaves `application` ready for its stages, or returns false.
bool Build(std::unique_ptr<Harness>& application, const std::string& file, CheckOptions& options, const Path& journal,
           bool smallCase) {
    const bool firstAttempt = Journal::Read(journal).results.empty();
    Journal::Append(journal, Journal::Begins, buildStage);
    Verdict built = {Verdict::Passed, "and the lab offers all of its arguments"};
    try {
        KernelSource source = LoadKernel(file);
        if (source.files.empty())
            built.message = "but this is the shipped kernel: there is no " + file + " in this folder";
        application = options.choice.Settle(source).create();
        Journal::Append(journal, Journal::LabIs, options.choice.lab);
        const Device device = PickDevice(options.device.choice, options.device.lanes, Prefer::Cpu);
        Journal::Append(journal, Journal::DeviceIs, device.name);
        application->guardBuffers = !smallCase;
        application->Open(device, std::move(source), options.choice.entry);
        platform::ExplainCrashes("", 1);
        application->Setup();
    } catch (const InputError& error) {
        built = {Verdict::Failed, error.what()};
    }
    if (firstAttempt || built.status == Verdict::Failed)
        Journal::Append(journal, {buildStage, built});
    return built.status == Verdict::Passed;
}

} // namespace

void RunCheckWorker(const std::string& file, CheckOptions options, const Path& journal, bool smallCase) {
    // The parent stops this process in time, unless it was killed itself.
    std::thread([limit = std::chrono::duration<double>(options.timeout + 10)] {
        std::this_thread::sleep_for(limit);
        std::_Exit(1);
    }).detach();
    // PoCL would otherwise compile again for each shape of work-group, and the checks use many.
    platform::SetEnvironment("POCL_WORK_GROUP_SPECIALIZATION", "0");
    std::unique_ptr<Harness> application;
    try {
        if (Build(application, file, options, journal, smallCase)) {
            const Course course = CourseFor(options.choice.lab, *application);
            if (!smallCase)
                RunStages(course, journal);
            else if (course.smallCase())
                Journal::Append(journal, Journal::AllowsRaces);
        }
        return Journal::Append(journal, Journal::Finishes);
    } catch (const DeviceError& error) {
        Journal::Append(journal, Journal::DeviceFails, error.what());
    } catch (const cl::Error& error) {
        Journal::Append(journal,
                        IsBadAccess(error)      ? Journal::AccessesBadly
                        : KernelMayCause(error) ? Journal::Faults
                                                : Journal::DeviceFails,
                        Describe(error));
    }
    std::_Exit(1); // the context is dead, and releasing it may hang
}

} // namespace gpgpu
