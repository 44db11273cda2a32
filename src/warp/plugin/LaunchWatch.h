// One launch, from its start to its profile: which groups run, and when enough has been counted.
//
// Oclgrind has no hook for leaving out a work-group or stopping a work-item, so this sets its private members.
#pragma once

#include "warp/Record.h"
#include "warp/plugin/GroupRecorder.h"
#include "warp/plugin/Handover.h"

#include <cstdint>
#include <optional>
#include <string_view>

namespace gpgpu::warp {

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
    std::uint64_t earlierSamples = 0; ///< of launches with the same key

private:
    /// Returns whether the program's results are safe without the rest of the launch.
    bool HandOver();

    oclgrind::KernelInvocation& invocation;
    const Settings& settings;
    const Path& folder;
    Counter counter;
    std::optional<Handover> handover;
    std::uint64_t inLaunch = 0, inGroup = 0; ///< instructions
    bool hasStopped = false;
};

} // namespace gpgpu::warp
