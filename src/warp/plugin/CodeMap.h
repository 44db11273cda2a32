// Reads the compiled kernel, which Oclgrind keeps as LLVM's IR, into the profiler's own terms.
#pragma once

#include "warp/Code.h"
#include "warp/Profile.h"

#include <cstdint>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

namespace llvm {
class BasicBlock;
class DIFile;
class Function;
class Instruction;
} // namespace llvm

namespace gpgpu::warp {

class CodeMap {
public:
    /// An instruction that ends a segment, or may touch memory other than private.
    struct Note {
        enum Role {
            Plain,
            Ignored, ///< printf() and images, which the model does not cover
            Copy,    ///< async_work_group_copy()
            Piece    ///< Oclgrind splits a store to a part of a vector, and this continues the one before
        } role = Plain;
        std::uint32_t number = 0; ///< rises through a segment
        Place place;
        std::int64_t endsSegment = -1;
        bool readsConstant = false;
        /// Of a load of a vector from which only some neighbouring elements are taken: where those are.
        std::uint32_t usedOffset = 0, usedBytes = 0;
    };

    CodeMap(const llvm::Function& kernel, const std::string& source);

    /// Null for any other instruction.
    const Note* Find(const llvm::Instruction* instruction) const;
    /// Its number, which from now on is in `code`.
    std::uint32_t SiteOf(const Note& note, Space space, Kind kind);

    Code code;
    std::vector<SourceFile> files;
    Place entry;
    bool usesImages = false;

private:
    void Read(const llvm::Function& function, std::vector<const llvm::Function*>& functions);
    void AddInstruction(const llvm::Instruction& instruction, const Place& place);
    Place PlaceOf(const llvm::DIFile* file, unsigned line);

    std::vector<SourceFile> marked;
    std::map<const llvm::DIFile*, std::uint32_t> fileNumbers;
    std::unordered_map<const llvm::Instruction*, Note> notes;
};

} // namespace gpgpu::warp
