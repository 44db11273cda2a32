// One launch, from its start to its profile: which groups run, and when enough has been counted.
//
// Oclgrind has no hook for leaving out a work-group or stopping a work-item, so this sets its private members.
#pragma once

#include "warp/Record.h"
#include "warp/plugin/GroupRecorder.h"
#include "warp/plugin/Handover.h"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace gpgpu::warp {

/// Of the earlier launches with the same key.
struct History {
    std::uint64_t launches = 0;
    std::uint64_t sampled = 0;
    std::uint64_t stopped = 0;
};

class LaunchWatch {
public:
    LaunchWatch(const oclgrind::KernelInvocation& launched, const Settings& settings, const Path& folder);

    // These two only while `isCounting`.
    void OnInstruction(const oclgrind::WorkItem& item, const llvm::Instruction& instruction);
    void OnGroupEnd();
    void OnError(std::string_view message);
    void Finish();

    CodeMap map;
    Profile profile;
    GroupRecorder recorder;
    bool isCounting = true;
    History history;

private:
    bool RunLastGroupNext();
    void Report();
    /// Tries to get the program its results in another way, and says so where that fails.
    bool NeedsTheRest();
    void Tell(const std::string& news) const;

    oclgrind::KernelInvocation& invocation;
    const Settings& settings;
    const Path& folder;
    Counter counter;
    std::optional<Handover> handover;
    std::uint64_t inLaunch = 0, inGroup = 0; ///< instructions
    std::uint64_t groupsRun = 0;
    bool hasSample = false;
    bool hasStopped = false;
};

} // namespace gpgpu::warp
