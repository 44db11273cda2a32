#include "warp/plugin/GroupRecorder.h"

#include <llvm/IR/Instructions.h>

#include <algorithm>

namespace gpgpu::warp {

GroupRecorder::GroupRecorder(const oclgrind::KernelInvocation& invocation, CodeMap& map,
                             std::vector<std::string>& bufferNames)
    : invocation(invocation), map(map), bufferNames(bufferNames) {}

void GroupRecorder::Begin(const oclgrind::WorkGroup& newGroup) {
    group = &newGroup;
    current = nullptr;
    const std::size_t items = Volume(SizesOf(group->getGroupSize()));
    trails = {SizesOf(group->getGroupID()), std::vector<Trail>(items)};
    instructions.assign(items, 0);
}

Trail& GroupRecorder::TrailOf(const oclgrind::WorkItem& item) {
    if (std::exchange(current, &item) != &item) {
        const oclgrind::Size3 id = item.getLocalID();
        const oclgrind::Size3 size = group->getGroupSize();
        currentIndex = (id.z * size.y + id.y) * size.x + id.x;
    }
    return trails.items[currentIndex];
}

std::uint64_t GroupRecorder::OnInstruction(const oclgrind::WorkItem& item, const llvm::Instruction& instruction) {
    Trail& trail = TrailOf(item);
    if (instruction.isTerminator() || llvm::isa<llvm::CallInst>(instruction)) {
        const CodeMap::Note* note = map.Find(&instruction);
        if (note != nullptr && note->role == CodeMap::Note::Copy)
            AddCopy(item, instruction, *note);
        if (note != nullptr && note->endsSegment >= 0)
            trail.steps.push_back(note->endsSegment);
    }
    return ++instructions[currentIndex];
}

void GroupRecorder::OnAccess(const oclgrind::WorkItem& item, const oclgrind::Memory& memory, Kind kind,
                             std::size_t address, std::size_t bytes) {
    if (memory.getAddressSpace() == oclgrind::AddrSpacePrivate)
        return;
    const CodeMap::Note* note = map.Find(item.getCurrentInstruction());
    if (note == nullptr || note->role == CodeMap::Note::Ignored)
        return;
    if (note->usedBytes != 0)
        Append(TrailOf(item), *note, memory, kind, address + note->usedOffset, note->usedBytes);
    else
        Append(TrailOf(item), *note, memory, kind, address, bytes);
}

void GroupRecorder::Append(Trail& trail, const CodeMap::Note& note, const oclgrind::Memory& memory, Kind kind,
                           std::size_t address, std::size_t bytes) {
    if (bytes == 0 || !memory.isAddressValid(address, bytes)) // Oclgrind reports that
        return;
    const Address start = AddressOf(BufferNumber(memory, address), memory.extractOffset(address));
    if (note.role == CodeMap::Note::Piece && !trail.accesses.empty()) {
        Access& last = trail.accesses.back();
        if (last.step == trail.steps.size() && start <= last.address + last.bytes && last.address <= start + bytes) {
            const Address end = std::max<Address>(last.address + last.bytes, start + bytes);
            last.address = std::min(last.address, start);
            last.bytes = end - last.address;
            return;
        }
    }
    const Space space = memory.getAddressSpace() == oclgrind::AddrSpaceLocal ? Space::Local
                        : note.readsConstant && kind == Kind::Load           ? Space::Constant
                                                                             : Space::Global;
    trail.accesses.push_back({start, static_cast<std::uint32_t>(bytes), map.SiteOf(note, space, kind),
                              static_cast<std::uint32_t>(trail.steps.size()),
                              static_cast<std::uint32_t>(trails.barriers.size())});
}

/// A GPU has the group's work-items take the elements in turn.
void GroupRecorder::AddCopy(const oclgrind::WorkItem& item, const llvm::Instruction& call, const CodeMap::Note& note) {
    const auto operand = [&](unsigned index) { return item.getOperand(call.getOperand(index)).getUInt(); };
    const bool toLocal = call.getOperand(0)->getType()->getPointerAddressSpace() == oclgrind::AddrSpaceLocal;
    const std::size_t stride = llvm::cast<llvm::CallInst>(call).arg_size() == 5 ? operand(3) : 1;
    const oclgrind::Memory& global = *invocation.getContext()->getGlobalMemory();
    const oclgrind::Memory& local = *group->getLocalMemory();
    // Pointers have no type in newer IR, so the size of an element is taken from the copy that Oclgrind has queued.
    const auto isThis = [&](const auto& copy) { return copy.first.instruction == &call; };
    const auto queued = std::find_if(group->m_asyncCopies.begin(), group->m_asyncCopies.end(), isThis);
    const std::size_t bytes = queued != group->m_asyncCopies.end() ? queued->first.size : 0;

    Trail& trail = TrailOf(item);
    for (const Kind kind : {Kind::Load, Kind::Store}) {
        const bool isLocal = toLocal == (kind == Kind::Store);
        for (std::size_t i = currentIndex; i < std::min<std::size_t>(operand(2), 1 << 20); i += trails.items.size())
            Append(trail, note, isLocal ? local : global, kind,
                   operand(kind == Kind::Load ? 1 : 0) + i * bytes * (isLocal ? 1 : stride), bytes);
    }
}

void GroupRecorder::OnBarrier() {
    const CodeMap::Note* note = map.Find(group->getCurrentBarrier());
    trails.barriers.push_back(note != nullptr ? note->place : map.entry);
}

std::uint64_t GroupRecorder::BufferNumber(const oclgrind::Memory& memory, std::size_t address) {
    const unsigned space = memory.getAddressSpace();
    const auto [known, isNew] = bufferNumbers.try_emplace({space, memory.extractBuffer(address)}, bufferNames.size());
    if (!isNew)
        return known->second;

    const oclgrind::Kernel& kernel = *invocation.getKernel();
    std::string name;
    for (auto entry = kernel.values_begin(); entry != kernel.values_end(); ++entry) {
        const llvm::Type* type = entry->first->getType();
        const unsigned itsSpace = type->isPointerTy() ? type->getPointerAddressSpace() : 0;
        const bool isLocal = itsSpace == oclgrind::AddrSpaceLocal;
        if (itsSpace == oclgrind::AddrSpacePrivate || isLocal != (space == oclgrind::AddrSpaceLocal))
            continue;
        const std::size_t start = isLocal ? group->getLocalMemoryAddress(entry->first) : entry->second.getPointer();
        if (memory.extractBuffer(start) != memory.extractBuffer(address))
            continue;
        const auto* argument = llvm::dyn_cast<llvm::Argument>(entry->first);
        std::string its =
            (argument != nullptr ? kernel.getArgumentName(argument->getArgNo()) : entry->first->getName()).str();
        its.erase(0, its.find('.') + 1); // an array in a kernel is called "kernel.array"
        name = name.empty() ? its : std::min(name, its);
    }
    bufferNames.push_back(name.empty() ? "a buffer" : name);
    return known->second;
}

} // namespace gpgpu::warp
