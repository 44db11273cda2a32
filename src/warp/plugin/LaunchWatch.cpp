#include "warp/plugin/LaunchWatch.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "warp/Advice.h"
#include "warp/Launches.h"
#include "warp/plugin/OpenGroups.h"

#include <fmt/format.h>
#include <llvm/IR/Function.h>

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::warp {
namespace {

constexpr std::size_t errorsKept = 3;

Profile Describe(const oclgrind::KernelInvocation& invocation, const CodeMap& map, std::uint32_t warpSize) {
    const oclgrind::Kernel& kernel = *invocation.getKernel();
    const oclgrind::Program& program = *kernel.getProgram();
    Profile launch = {.kernel = kernel.getName(),
                      .program = program.getSource().empty()
                                     ? program.getUID()
                                     : std::hash<std::string>()(program.getSource() + program.getBuildOptions()),
                      .warpSize = warpSize,
                      .dimensions = static_cast<std::uint32_t>(invocation.getWorkDim()),
                      .globalSize = SizesOf(invocation.getGlobalSize()),
                      .groupSize = SizesOf(invocation.getLocalSize()),
                      .localBytes = kernel.getLocalMemorySize(),
                      .usesImages = map.usesImages,
                      .groups = std::max<std::uint64_t>(Volume(SizesOf(invocation.getNumGroups())), 1),
                      .entry = map.entry,
                      .files = map.files};
    launch.groupWasChosen = WasGroupChosen(launch.globalSize, launch.groupSize);
    return launch;
}

} // namespace

LaunchWatch::LaunchWatch(const oclgrind::KernelInvocation& launched, const Settings& settings, const Path& folder)
    : map(*launched.getKernel()->getFunction(), launched.getKernel()->getProgram()->getSource()),
      profile(Describe(launched, map, settings.warpSize)), recorder(launched, map, profile.bufferNames),
      invocation(const_cast<oclgrind::KernelInvocation&>(launched)), settings(settings), folder(folder),
      counter(map.code, profile) {
    if (settings.exact)
        return;
    handover.emplace(invocation);
    const Sizes groups = SizesOf(invocation.getNumGroups());
    const std::uint64_t step = SpreadingStep(profile.groups);
    std::uint64_t index = 0;
    for (oclgrind::Size3& group : invocation.m_workGroups) {
        group = {index % groups[0], index / groups[0] % groups[1], index / groups[0] / groups[1]};
        index = (index + step) % profile.groups;
    }
}

void LaunchWatch::OnInstruction(const oclgrind::WorkItem& item, const llvm::Instruction& instruction) {
    const std::uint64_t own = recorder.OnInstruction(item, instruction);
    const std::uint64_t budget = Reduced(groupBudget, history.stopped);
    if (++inGroup < budget || settings.exact || own < budget / recorder.trails.items.size() ||
        item.getState() != oclgrind::WorkItem::READY)
        return;
    recorder.OnStop(item);
    hasStopped = true;
    auto& stopped = const_cast<oclgrind::WorkItem&>(item);
    stopped.m_state = oclgrind::WorkItem::FINISHED;
    stopped.m_workGroup->notifyFinished(&stopped);
}

void LaunchWatch::OnGroupEnd() {
    groupsRun++;
    if (!hasSample)
        counter.Add(recorder.trails);
    inLaunch += std::exchange(inGroup, 0);
    if (settings.exact ||
        !(hasSample || hasStopped || IsSampleEnough(inLaunch, groupsRun, profile.groups, history.sampled)))
        return;
    if (!std::exchange(hasSample, true) && !hasStopped && inLaunch < 2 * launchBudget && RunLastGroupNext())
        return;
    Report();
    if (!NeedsTheRest())
        invocation.m_workGroups.resize(groupsRun);
}

/// It is not counted, since it is seldom typical. But it is where a missing guard shows.
bool LaunchWatch::RunLastGroupNext() {
    const oclgrind::Size3 counts = invocation.getNumGroups();
    const auto next = invocation.m_workGroups.begin() + static_cast<std::ptrdiff_t>(groupsRun);
    const auto last =
        std::find(next, invocation.m_workGroups.end(), oclgrind::Size3(counts.x - 1, counts.y - 1, counts.z - 1));
    if (last == invocation.m_workGroups.end())
        return false;
    std::swap(*next, *last);
    return true;
}

void LaunchWatch::OnError(std::string_view message) {
    if (hasStopped) // that leaves the other work-items alone at their barriers
        return;
    const std::vector<std::string_view> lines = Split(message, '\n');
    const bool isFatal = message.starts_with("OCLGRIND FATAL");
    std::string text(Trim(lines.at(isFatal && lines.size() > 1 ? 1 : 0)));
    text = text.substr(0, text.find(" at global memory address")).substr(0, text.find(" at local memory address"));
    const oclgrind::WorkItem* item = invocation.getCurrentWorkItem();
    const oclgrind::WorkGroup* group = invocation.getCurrentWorkGroup();
    if (const CodeMap::Note* note = map.Find(item != nullptr    ? item->getCurrentInstruction()
                                             : group != nullptr ? group->getCurrentBarrier()
                                                                : nullptr))
        text.insert(0, NameOf(note->place, profile) + ": ");
    if (isFatal) {
        text += ". Oclgrind cannot run that, and gave up";
        if (handover)
            handover->Run(settings, folder);
    }
    if (profile.errorCount++ == 0 && !isCounting) // its report is out
        Tell(text);
    if (profile.errors.size() < errorsKept && std::count(profile.errors.begin(), profile.errors.end(), text) == 0)
        profile.errors.push_back(text);
}

void LaunchWatch::Finish() {
    if (isCounting)
        Report();
    if (handover)
        handover->Deliver();
}

/// As soon as the counts are there: the rest of the launch may never end.
void LaunchWatch::Report() {
    isCounting = false;
    counter.Finish();
    if (history.launches > 0)
        profile.Abridge();
    AppendLaunch(folder, profile);
}

bool LaunchWatch::NeedsTheRest() {
    if (groupsRun == profile.groups && !hasStopped)
        return false;
    if (profile.errorCount > 0) {
        Tell(profile.errors.front() + ". The rest of this launch is left out, so its results are incomplete");
        return false;
    }
    if (hasStopped && settings.mayNotEnd)
        return false;
    if (hasStopped && history.stopped == 0)
        Tell(
            "its work-items run very long, so a real device takes over. If a loop never ends, Ctrl-C gives the report");
    if (handover->Run(settings, folder) != Handover::Failed)
        return false;
    Tell(hasStopped
             ? "no other device could run it, so its results are incomplete. With --exact, Oclgrind runs all of it"
             : "it has been counted, but no other device could run it, so Oclgrind runs the rest for the "
               "program's results. That may take long; Ctrl-C gives the report");
    return !hasStopped;
}

void LaunchWatch::Tell(const std::string& news) const {
    fmt::print(stderr, "note: kernel `{}`: {}\n", Escaped(profile.kernel), Escaped(news));
}

} // namespace gpgpu::warp
