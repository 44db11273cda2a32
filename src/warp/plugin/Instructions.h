// What single instructions of an unoptimised kernel mean in its source.
#pragma once

#include "warp/Code.h"

#include <cstdint>
#include <string>
#include <utility>

namespace llvm {
class Function;
class Instruction;
} // namespace llvm

namespace gpgpu::warp {

/// The kernel's own function that it calls, or null.
const llvm::Function* DefinedCallee(const llvm::Instruction& instruction);
/// The built-in function that it calls, as the source spells it; or nothing.
std::string BuiltInName(const llvm::Instruction& instruction);

/// Moving private values about counts as nothing, since a GPU has them in registers.
Work WorkOf(const llvm::Instruction& instruction);

bool MayTouchSharedMemory(const llvm::Instruction& instruction);
bool ReadsConstant(const llvm::Instruction& instruction);
/// As in `float weights[3] = {1, 2, 1}`, whose numbers the compiler keeps in constant memory.
bool InitialisesFromConstant(const llvm::Instruction& instruction);
/// Whether it and the store before it are one assignment in the source.
bool ContinuesStore(const llvm::Instruction& instruction);
/// `p[i].y` loads a whole vector. This gives the offset and the size of the part that is used, or zeros for all of it.
std::pair<std::uint32_t, std::uint32_t> UsedPartOf(const llvm::Instruction& instruction);

} // namespace gpgpu::warp
