// Writes down the trails of one launch's work-groups, from what Oclgrind reports of each instruction.
#pragma once

#include "warp/Counter.h"
#include "warp/plugin/CodeMap.h"
#include "warp/plugin/Oclgrind.h"

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::warp {

class GroupRecorder {
public:
    /// It adds to `bufferNames` as it meets buffers.
    GroupRecorder(const oclgrind::KernelInvocation& invocation, CodeMap& map, std::vector<std::string>& bufferNames);

    void Begin(const oclgrind::WorkGroup& newGroup);
    /// Returns how many instructions that work-item has run.
    std::uint64_t OnInstruction(const oclgrind::WorkItem& item, const llvm::Instruction& instruction);
    void OnAccess(const oclgrind::WorkItem& item, const oclgrind::Memory& memory, Kind kind, std::size_t address,
                  std::size_t bytes);
    void OnBarrier();
    void OnStop(const oclgrind::WorkItem& item) { TrailOf(item).stopped = true; }

    GroupTrails trails;

private:
    Trail& TrailOf(const oclgrind::WorkItem& item);
    void Append(Trail& trail, const CodeMap::Note& note, const oclgrind::Memory& memory, Kind kind, std::size_t address,
                std::size_t bytes);
    void AddCopy(const oclgrind::WorkItem& item, const llvm::Instruction& call, const CodeMap::Note& note);
    std::uint64_t BufferNumber(const oclgrind::Memory& memory, std::size_t address);

    const oclgrind::KernelInvocation& invocation;
    CodeMap& map;
    std::vector<std::string>& bufferNames;
    std::map<std::pair<unsigned, std::size_t>, std::uint64_t> bufferNumbers; ///< by space, and Oclgrind's number
    const oclgrind::WorkGroup* group = nullptr;
    const oclgrind::WorkItem* current = nullptr;
    std::size_t currentIndex = 0;
    std::vector<std::uint64_t> instructions;
};

} // namespace gpgpu::warp
