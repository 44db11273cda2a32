// The Oclgrind plugin behind `gpgpu profile`. It hands Oclgrind's events to a LaunchWatch, and leaves each launch's
// profile in the scratch folder.
#include "base/Text.h"
#include "warp/plugin/LaunchWatch.h"

#include <cstdint>
#include <cstdlib>
#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace gpgpu::warp {
namespace {

class Profiler final : public oclgrind::Plugin {
public:
    Profiler(const oclgrind::Context* context, const Path& folder)
        : Plugin(context), folder(folder), settings(Settings::Read(folder)) {}

    /// One group at a time, so that atomics come in the same order in every run, and with them the counts.
    bool isThreadSafe() const override { return false; }

    void kernelBegin(const oclgrind::KernelInvocation* invocation) override {
        if (!IsFile(folder / launchesFile))
            histories.clear();
        watch = std::make_unique<LaunchWatch>(*invocation, settings, folder);
        watch->history = histories[watch->profile.Key()];
    }

    void kernelEnd(const oclgrind::KernelInvocation* /*invocation*/) override {
        watch->Finish();
        History& history = histories[watch->profile.Key()];
        history.launches++;
        history.sampled += watch->profile.IsSampled() ? 1 : 0;
        history.stopped += watch->profile.stopped ? 1 : 0;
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
    std::map<std::string, History> histories;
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
