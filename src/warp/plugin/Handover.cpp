#include "warp/plugin/Handover.h"

#include "base/Text.h"
#include "platform/Platform.h"

#include <llvm/IR/Argument.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>
#include <system_error>

namespace gpgpu::warp {
namespace {

constexpr double secondsToFinish = 24 * 3600; // it is the program's own work, and Ctrl-C ends it

} // namespace

Handover::Handover(const oclgrind::KernelInvocation& invocation) {
    const oclgrind::Kernel& kernel = *invocation.getKernel();
    const oclgrind::Memory& memory = *invocation.getContext()->getGlobalMemory();
    job = {kernel.getProgram()->getSource(),
           kernel.getProgram()->getBuildOptions(),
           kernel.getName(),
           static_cast<std::uint32_t>(invocation.getWorkDim()),
           SizesOf(invocation.getGlobalOffset()),
           SizesOf(invocation.getGlobalSize()),
           SizesOf(invocation.getLocalSize()),
           std::vector<Job::Argument>(kernel.getNumArguments())};
    isPossible = !job.source.empty();

    for (auto entry = kernel.values_begin(); entry != kernel.values_end(); ++entry) {
        const auto* parameter = llvm::dyn_cast<llvm::Argument>(entry->first);
        if (parameter == nullptr)
            continue;
        const unsigned index = parameter->getArgNo();
        const oclgrind::TypedValue& value = entry->second;
        Job::Argument& argument = job.arguments[index];
        const std::string type = kernel.getArgumentTypeName(index).str();
        const unsigned space = kernel.getArgumentAddressQualifier(index);
        if (type == "sampler_t" || kernel.getArgumentAccessQualifier(index) != CL_KERNEL_ARG_ACCESS_NONE) {
            isPossible = false; // an image
        } else if (space == CL_KERNEL_ARG_ADDRESS_LOCAL) {
            argument = {.form = Job::Argument::Local, .localBytes = value.size};
        } else if (space == CL_KERNEL_ARG_ADDRESS_PRIVATE) {
            argument.value.assign(value.data, value.data + value.size * value.num);
            argument.value.resize(kernel.getArgumentSize(index)); // a float3 has room for four
        } else if (const std::size_t address = value.getPointer(); memory.isAddressValid(address)) {
            argument = {Job::Argument::Buffer, {}, memory.extractBuffer(address), memory.extractOffset(address)};
            Copy& copy = buffers[argument.buffer];
            copy.memory = memory.getBuffer(address)->data;
            copy.size = memory.getBuffer(address)->size;
            copy.isWritable |= space == CL_KERNEL_ARG_ADDRESS_GLOBAL &&
                               (kernel.getArgumentTypeQualifier(index) & CL_KERNEL_ARG_TYPE_CONST) == 0;
        }
    }
    for (auto& [number, copy] : buffers)
        if (isPossible && copy.isWritable)
            copy.bytes.assign(copy.memory, copy.memory + copy.size);
}

Handover::Outcome Handover::Run(const Settings& settings, const Path& folder) {
    const Path own = folder / ("job" + std::to_string(std::random_device()()));
    std::error_code error;
    if (!isPossible || !std::filesystem::create_directory(own, error))
        return Failed;
    job.Write(own);
    bool isWritten = true;
    for (const auto& [number, copy] : buffers)
        isWritten &= std::ofstream(Job::BufferFile(own, number), std::ios::binary)
                         .write(copy.isWritable ? copy.bytes.data() : reinterpret_cast<const char*>(copy.memory),
                                static_cast<std::streamsize>(copy.size))
                         .flush()
                         .good();

    std::vector<std::string> command = settings.finisher;
    command.push_back(own.string());
    const bool wasInterrupted = isWritten && platform::RunProgram(command, secondsToFinish).status == 128 + SIGINT;
    hasResults = IsFile(Job::DoneFile(own)); // not by its status, which a program that ignores SIGCHLD never gets
    for (auto& [number, copy] : buffers)
        if (hasResults && copy.isWritable)
            copy.bytes = ReadBytes(Job::BufferFile(own, number), copy.size);
    std::filesystem::remove_all(own, error);
    return hasResults ? Done : wasInterrupted ? Interrupted : Failed;
}

void Handover::Deliver() const {
    for (const auto& [number, copy] : buffers)
        if (hasResults && copy.isWritable)
            std::memcpy(copy.memory, copy.bytes.data(), std::min(copy.size, copy.bytes.size()));
}

} // namespace gpgpu::warp
