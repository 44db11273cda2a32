#include "warp/plugin/Instructions.h"
#include "warp/plugin/Oclgrind.h"

#include <llvm/IR/Constants.h>
#include <llvm/IR/Function.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/IntrinsicInst.h>

#include <algorithm>
#include <cstdlib>
#include <initializer_list>
#include <string_view>
#include <vector>

namespace gpgpu::warp {
namespace {

const llvm::Function* CalleeOf(const llvm::Instruction& instruction) {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    return call != nullptr ? llvm::dyn_cast<llvm::Function>(call->getCalledOperand()->stripPointerCasts()) : nullptr;
}

std::uint32_t ElementsOf(const llvm::Type* type) {
    const auto* vector = llvm::dyn_cast<llvm::FixedVectorType>(type);
    return vector != nullptr ? vector->getNumElements() : 1;
}

bool HasPointer(const llvm::Instruction& instruction, const auto& isSpace) {
    if (const llvm::Value* pointer = llvm::getLoadStorePointerOperand(&instruction))
        return isSpace(pointer->getType()->getPointerAddressSpace());
    const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    return call != nullptr && std::any_of(call->arg_begin(), call->arg_end(), [&](const llvm::Use& argument) {
               return argument->getType()->isPointerTy() && isSpace(argument->getType()->getPointerAddressSpace());
           });
}

Work Operations(const llvm::Type* type, std::uint32_t instructions, std::uint32_t operations) {
    const bool isReal = type->isFPOrFPVectorTy();
    return {{}, instructions, isReal ? operations : 0, isReal ? 0 : operations};
}

Work WorkOfBuiltIn(const llvm::CallInst& call, std::string_view name) {
    const auto startsWith = [&](std::initializer_list<std::string_view> starts) {
        return std::any_of(starts.begin(), starts.end(),
                           [&](std::string_view start) { return name.starts_with(start); });
    };
    if (startsWith({"llvm.mem", "vload", "vstore", "atom", "async_", "prefetch"}))
        return {.instructions = MayTouchSharedMemory(call) ? 1U : 0U};
    if (startsWith({"llvm.lifetime", "llvm.dbg", "llvm.experimental", "llvm.assume"}))
        return {};
    if (call.getType()->isVoidTy() || call.arg_size() == 0 || startsWith({"get_", "read_image", "printf"}))
        return {.instructions = 1};

    const std::uint32_t elements = std::max(ElementsOf(call.getType()), ElementsOf(call.getArgOperand(0)->getType()));
    if (startsWith({"convert_", "shuffle", "select", "is"}))
        return {.instructions = elements};
    const bool isDouble = startsWith({"llvm.fmuladd", "dot", "length", "distance"}) || name == "fma" || name == "mad";
    return Operations(call.getType(), elements, isDouble ? 2 * elements : elements);
}

} // namespace

const llvm::Function* DefinedCallee(const llvm::Instruction& instruction) {
    const llvm::Function* callee = CalleeOf(instruction);
    return callee != nullptr && !callee->isDeclaration() ? callee : nullptr;
}

std::string BuiltInName(const llvm::Instruction& instruction) {
    const llvm::Function* callee = CalleeOf(instruction);
    if (callee == nullptr || !callee->isDeclaration())
        return "";
    std::string symbol = callee->getName().str();
    if (!symbol.starts_with("_Z"))
        return symbol;
    char* name = nullptr; // as in _Z4sqrtf
    const std::size_t length = std::strtoull(symbol.c_str() + 2, &name, 10);
    return std::string(name).substr(0, length);
}

Work WorkOf(const llvm::Instruction& instruction) {
    const std::uint32_t elements = ElementsOf(instruction.getType());
    if (const std::string name = BuiltInName(instruction); !name.empty())
        return WorkOfBuiltIn(llvm::cast<llvm::CallInst>(instruction), name);
    if (instruction.isBinaryOp())
        return Operations(instruction.getType(), elements, elements);
    if (instruction.isTerminator())
        return {.instructions = instruction.getNumSuccessors() > 1 ? 1U : 0U};
    if (llvm::isa<llvm::LoadInst, llvm::StoreInst>(instruction))
        return {.instructions = MayTouchSharedMemory(instruction) ? 1U : 0U};
    const bool computes = llvm::isa<llvm::CmpInst, llvm::SelectInst, llvm::SIToFPInst, llvm::UIToFPInst,
                                    llvm::FPToSIInst, llvm::FPToUIInst>(instruction);
    return {.instructions = computes ? elements : 0};
}

bool MayTouchSharedMemory(const llvm::Instruction& instruction) {
    const std::string name = BuiltInName(instruction);
    return name == "barrier" || name == "work_group_barrier" || name == "wait_group_events" ||
           name.find("_image") != std::string::npos ||
           HasPointer(instruction, [](unsigned space) { return space != oclgrind::AddrSpacePrivate; });
}

bool ReadsConstant(const llvm::Instruction& instruction) {
    return HasPointer(instruction, [](unsigned space) { return space == oclgrind::AddrSpaceConstant; });
}

bool InitialisesFromConstant(const llvm::Instruction& instruction) {
    const auto* copy = llvm::dyn_cast<llvm::MemCpyInst>(&instruction);
    return copy != nullptr && llvm::isa<llvm::Constant>(copy->getRawSource()) && ReadsConstant(instruction) &&
           copy->getDestAddressSpace() == oclgrind::AddrSpacePrivate;
}

/// Without optimisation, any assignment of its own begins by loading something.
bool ContinuesStore(const llvm::Instruction& instruction) {
    if (!llvm::isa<llvm::StoreInst>(instruction) || !MayTouchSharedMemory(instruction) || !instruction.getDebugLoc())
        return false;
    const llvm::Instruction* before = instruction.getPrevNode();
    while (before != nullptr &&
           llvm::isa<llvm::GetElementPtrInst, llvm::ExtractElementInst, llvm::BinaryOperator>(before))
        before = before->getPrevNode();
    return before != nullptr && llvm::isa<llvm::StoreInst>(before) && MayTouchSharedMemory(*before) &&
           before->getDebugLoc() == instruction.getDebugLoc();
}

std::pair<std::uint32_t, std::uint32_t> UsedPartOf(const llvm::Instruction& instruction) {
    if (!llvm::isa<llvm::LoadInst>(instruction) || !instruction.getType()->isVectorTy())
        return {};
    std::vector<int> used;
    for (const llvm::User* user : instruction.users()) {
        const auto* one = llvm::dyn_cast<llvm::ExtractElementInst>(user);
        const auto* some = llvm::dyn_cast<llvm::ShuffleVectorInst>(user);
        if (const auto* index = one != nullptr ? llvm::dyn_cast<llvm::ConstantInt>(one->getIndexOperand()) : nullptr)
            used.push_back(static_cast<int>(index->getZExtValue()));
        else if (some != nullptr && llvm::isa<llvm::UndefValue>(some->getOperand(1)))
            used.insert(used.end(), some->getShuffleMask().begin(), some->getShuffleMask().end());
        else
            return {};
    }
    std::erase_if(used, [](int index) { return index < 0; });
    if (used.empty())
        return {};
    const auto [first, last] = std::minmax_element(used.begin(), used.end());
    const std::uint32_t bytes = instruction.getType()->getScalarSizeInBits() / 8;
    return {*first * bytes, (*last - *first + 1) * bytes};
}

} // namespace gpgpu::warp
