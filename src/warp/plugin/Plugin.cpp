// The Oclgrind plugin behind `gpgpu profile`. It follows each launch, decides how much of it to run, and leaves its
// profile in the scratch folder.
//
// Oclgrind has no hook for leaving out a work-group or stopping a work-item, so this sets two of its private members.
#include "base/Strings.h"
#include "base/Text.h"
#include "warp/Advice.h"
#include "warp/Launches.h"
#include "warp/Record.h"
#include "warp/plugin/GroupRecorder.h"
#include "warp/plugin/Handover.h"
#include "warp/plugin/Oclgrind.h"
#include "warp/plugin/OpenGroups.h"

#include <fmt/format.h>
#include <llvm/IR/Function.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace gpgpu::warp {
namespace {

constexpr std::size_t errorsKept = 3;

/// One launch, from its start to its profile.
class LaunchWatch {
public:
    LaunchWatch(const oclgrind::KernelInvocation& launched, const Settings& settings, const Path& folder)
        : invocation(const_cast<oclgrind::KernelInvocation&>(launched)), settings(settings), folder(folder),
          map(*Kernel().getFunction(), Kernel().getProgram()->getSource()), profile(Describe()),
          recorder(invocation, map, profile.bufferNames), counter(map.code, profile) {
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

    void OnInstruction(const oclgrind::WorkItem& item, const llvm::Instruction& instruction) {
        const std::uint64_t own = recorder.OnInstruction(item, instruction);
        if (++inGroup < groupBudget || settings.exact || own < groupBudget / recorder.trails.items.size() ||
            item.getState() != oclgrind::WorkItem::READY)
            return;
        recorder.OnStop(item);
        if (!hasStopped && !settings.mayNotEnd && !HandOver()) { // then the simulator has to run all of it
            for (Trail& trail : recorder.trails.items)
                trail.stopped = true;
            counter.Add(recorder.trails);
            isCounting = false;
            return;
        }
        hasStopped = true;
        auto& stopped = const_cast<oclgrind::WorkItem&>(item);
        stopped.m_state = oclgrind::WorkItem::FINISHED;
        stopped.m_workGroup->notifyFinished(&stopped);
    }

    void OnGroupEnd() {
        counter.Add(recorder.trails);
        inLaunch += std::exchange(inGroup, 0);
        if (settings.exact ||
            !(hasStopped || IsSampleEnough(inLaunch, profile.groupsCounted, profile.groups, earlierSamples)))
            return;
        isCounting = false;
        if (hasStopped || HandOver())
            invocation.m_workGroups.resize(profile.groupsCounted);
    }

    void OnError(std::string_view message) {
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
        profile.errorCount++;
        if (profile.errors.size() < errorsKept && std::count(profile.errors.begin(), profile.errors.end(), text) == 0)
            profile.errors.push_back(text);
    }

    void Finish() {
        counter.Finish();
        if (handover)
            handover->Deliver();
    }

private:
    const oclgrind::Kernel& Kernel() const { return *invocation.getKernel(); }

    Profile Describe() const {
        const oclgrind::Program& program = *Kernel().getProgram();
        Profile launch = {.kernel = Kernel().getName(),
                          .program = program.getSource().empty()
                                         ? program.getUID()
                                         : std::hash<std::string>()(program.getSource() + program.getBuildOptions()),
                          .warpSize = settings.warpSize,
                          .dimensions = static_cast<std::uint32_t>(invocation.getWorkDim()),
                          .globalSize = SizesOf(invocation.getGlobalSize()),
                          .groupSize = SizesOf(invocation.getLocalSize()),
                          .localBytes = Kernel().getLocalMemorySize(),
                          .groups = std::max<std::uint64_t>(Volume(SizesOf(invocation.getNumGroups())), 1),
                          .entry = map.entry,
                          .files = map.files};
        launch.groupWasChosen = WasGroupChosen(launch.globalSize, launch.groupSize);
        return launch;
    }

    bool HandOver() {
        if (handover && handover->Run(settings, folder))
            return true;
        fmt::print(stderr,
                   "note: `{}` has been counted, but no other device could run it, so Oclgrind runs the rest for the "
                   "program's results. That may take long; a smaller launch is quicker\n",
                   profile.kernel);
        return false;
    }

    oclgrind::KernelInvocation& invocation;
    const Settings& settings;
    const Path& folder;
    CodeMap map;

public:
    Profile profile;
    GroupRecorder recorder;
    bool isCounting = true;
    std::uint64_t earlierSamples = 0;

private:
    Counter counter;
    std::optional<Handover> handover;
    std::uint64_t inLaunch = 0, inGroup = 0; ///< instructions
    bool hasStopped = false;
};

class Profiler final : public oclgrind::Plugin {
public:
    Profiler(const oclgrind::Context* context, const Path& folder)
        : Plugin(context), folder(folder), settings(Settings::Read(folder)) {}

    /// One group at a time, so that atomics come in the same order in every run, and with them the counts.
    bool isThreadSafe() const override { return false; }

    void kernelBegin(const oclgrind::KernelInvocation* invocation) override {
        if (!IsFile(folder / launchesFile))
            samples.clear();
        watch = std::make_unique<LaunchWatch>(*invocation, settings, folder);
        if (const auto earlier = samples.find(watch->profile.Key()); earlier != samples.end())
            watch->earlierSamples = earlier->second;
    }

    void kernelEnd(const oclgrind::KernelInvocation* /*invocation*/) override {
        watch->Finish();
        Profile& profile = watch->profile;
        const auto [entry, isFirst] = samples.try_emplace(profile.Key());
        entry->second += profile.IsSampled() ? 1 : 0;
        if (!isFirst)
            profile.Abridge();
        AppendLaunch(folder, profile);
        watch.reset();
    }

    void workGroupBegin(const oclgrind::WorkGroup* group) override {
        if (watch->isCounting)
            watch->recorder.Begin(*group);
    }

    void workGroupComplete(const oclgrind::WorkGroup* /*group*/) override {
        if (watch->isCounting)
            watch->OnGroupEnd();
    }

    void workGroupBarrier(const oclgrind::WorkGroup* /*group*/, std::uint32_t /*flags*/) override {
        if (watch->isCounting)
            watch->recorder.OnBarrier();
    }

    void instructionExecuted(const oclgrind::WorkItem* item, const llvm::Instruction* instruction,
                             const oclgrind::TypedValue& /*result*/) override {
        if (watch->isCounting)
            watch->OnInstruction(*item, *instruction);
    }

    using Plugin::memoryLoad;
    using Plugin::memoryStore;

    void memoryLoad(const oclgrind::Memory* memory, const oclgrind::WorkItem* item, std::size_t address,
                    std::size_t size) override {
        if (watch->isCounting)
            watch->recorder.OnAccess(*item, *memory, Kind::Load, address, size);
    }

    void memoryStore(const oclgrind::Memory* memory, const oclgrind::WorkItem* item, std::size_t address,
                     std::size_t size, const std::uint8_t* /*data*/) override {
        if (watch->isCounting)
            watch->recorder.OnAccess(*item, *memory, Kind::Store, address, size);
    }

    /// Every atomic loads, and not every one stores.
    void memoryAtomicLoad(const oclgrind::Memory* memory, const oclgrind::WorkItem* item, oclgrind::AtomicOp /*op*/,
                          std::size_t address, std::size_t size) override {
        if (watch->isCounting)
            watch->recorder.OnAccess(*item, *memory, Kind::Atomic, address, size);
    }

    void log(oclgrind::MessageType type, const char* message) override {
        if (watch && type == oclgrind::ERROR)
            watch->OnError(message);
    }

private:
    Path folder;
    Settings settings;
    std::unique_ptr<LaunchWatch> watch;
    std::map<std::string, std::uint64_t> samples; ///< how many launches with each key were sampled
};

/// Never destroyed, since a program may release a context while it exits.
auto& profilers = *new std::map<const oclgrind::Context*, std::unique_ptr<Profiler>>;
std::mutex profilersMutex;

} // namespace
} // namespace gpgpu::warp

extern "C" __attribute__((visibility("default"))) void initializePlugins(oclgrind::Context* context) {
    using namespace gpgpu::warp;
    const char* folder = std::getenv(folderVariable);
    if (folder == nullptr || !gpgpu::IsFile(gpgpu::Path(folder) / "settings")) // the profiler may have gone
        return;
    const std::lock_guard lock(profilersMutex);
    context->registerPlugin((profilers[context] = std::make_unique<Profiler>(context, folder)).get());
}

extern "C" __attribute__((visibility("default"))) void releasePlugins(oclgrind::Context* context) {
    using namespace gpgpu::warp;
    const std::lock_guard lock(profilersMutex);
    if (const auto own = profilers.extract(context))
        context->unregisterPlugin(own.mapped().get());
}
