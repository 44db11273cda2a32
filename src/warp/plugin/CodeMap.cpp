#include "warp/plugin/CodeMap.h"

#include "warp/Sources.h"
#include "warp/plugin/Instructions.h"

#include <llvm/IR/CFG.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/Function.h>
#include <llvm/IR/Instructions.h>

#include <algorithm>
#include <iterator>
#include <tuple>

namespace gpgpu::warp {

CodeMap::CodeMap(const llvm::Function& kernel, const std::string& source) : marked(SplitByLineMarks(source)) {
    const llvm::DISubprogram* header = kernel.getSubprogram();
    entry = header != nullptr ? PlaceOf(header->getFile(), header->getLine()) : PlaceOf(nullptr, 0);
    std::vector<const llvm::Function*> functions = {&kernel};
    for (std::size_t i = 0; i < functions.size(); i++) // NOLINT(modernize-loop-convert): it grows
        Read(*functions[i], functions);
    code.FindLoops();
}

const CodeMap::Note* CodeMap::Find(const llvm::Instruction* instruction) const {
    const auto found = notes.find(instruction);
    return found != notes.end() ? &found->second : nullptr;
}

std::uint32_t CodeMap::SiteOf(const Note& note, Space space, Kind kind) {
    const std::uint32_t site =
        (note.number * 3 + static_cast<std::uint32_t>(kind)) * 3 + static_cast<std::uint32_t>(space);
    code.sites.try_emplace(site, Site{note.place, space, kind});
    return site;
}

/// Adds the functions that it calls to `functions`.
void CodeMap::Read(const llvm::Function& function, std::vector<const llvm::Function*>& functions) {
    const llvm::DISubprogram* header = function.getSubprogram();
    Place place = header != nullptr ? PlaceOf(header->getFile(), header->getLine()) : entry;
    std::map<const llvm::BasicBlock*, std::uint32_t> firstSegments;
    for (const llvm::BasicBlock& block : function) {
        firstSegments[&block] = code.segments.size();
        code.segments.emplace_back();
        if (&block == &function.front()) // so that the reports show the function's first line
            code.segments.back().work.push_back({place});
        for (const llvm::Instruction& instruction : block) {
            if (const llvm::DILocation* location = instruction.getDebugLoc().get();
                location != nullptr && location->getLine() != 0)
                place = PlaceOf(location->getFile(), location->getLine());
            AddInstruction(instruction, place);
            if (const llvm::Function* callee = DefinedCallee(instruction)) {
                if (std::count(functions.begin(), functions.end(), callee) == 0)
                    functions.push_back(callee);
                code.segments.emplace_back();
            }
        }
    }
    for (const llvm::BasicBlock& block : function)
        for (const llvm::BasicBlock* next : llvm::successors(&block))
            code.segments[notes.at(block.getTerminator()).endsSegment].successors.push_back(firstSegments.at(next));
}

void CodeMap::AddInstruction(const llvm::Instruction& instruction, const Place& place) {
    Segment& segment = code.segments.back();
    const bool isPiece = ContinuesStore(instruction);
    if (const Work work = WorkOf(instruction); work.instructions > 0 && !isPiece) {
        if (segment.work.empty() || segment.work.back().place != place)
            segment.work.push_back({place});
        segment.work.back().instructions += work.instructions;
        segment.work.back().floats += work.floats;
        segment.work.back().integers += work.integers;
    }

    const bool calls = DefinedCallee(instruction) != nullptr;
    const bool ends = calls || instruction.isTerminator();
    if (!ends && !MayTouchSharedMemory(instruction))
        return;
    Note note = {.number = static_cast<std::uint32_t>(notes.size()), .place = place};
    if (ends) {
        note.endsSegment = std::ssize(code.segments) - 1;
        segment.end = place;
        segment.ending = calls ? Segment::Call : instruction.getNumSuccessors() == 0 ? Segment::Return : Segment::Jump;
    }
    const std::string name = BuiltInName(instruction);
    usesImages |= name.find("_image") != std::string::npos;
    note.role = isPiece                                                        ? Note::Piece
                : name == "printf" || name.find("_image") != std::string::npos ? Note::Ignored
                : name.starts_with("async_work_group")                         ? Note::Copy
                : InitialisesFromConstant(instruction)                         ? Note::Ignored
                                                                               : Note::Plain;
    note.readsConstant = ReadsConstant(instruction);
    std::tie(note.usedOffset, note.usedBytes) = UsedPartOf(instruction);
    notes[&instruction] = note;
}

Place CodeMap::PlaceOf(const llvm::DIFile* file, unsigned line) {
    const auto [known, isNew] = fileNumbers.try_emplace(file);
    if (isNew) {
        const SourceFile source = file != nullptr
                                      ? FindSource(marked, file->getDirectory().str(), file->getFilename().str())
                                      : SourceFile{unnamedSource};
        const auto isIt = [&](const SourceFile& other) { return other.name == source.name; };
        known->second = std::find_if(files.begin(), files.end(), isIt) - files.begin();
        if (known->second == files.size())
            files.push_back(source);
    }
    return {known->second, line};
}

} // namespace gpgpu::warp
