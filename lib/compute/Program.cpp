#include "compute/Program.h"

#include "base/Strings.h"
#include "compute/BuildLog.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

namespace gpgpu {
namespace {

constexpr const char* commonOptions = "-cl-std=CL1.2 -cl-kernel-arg-info ";

/// A broken compiler, such as one that does not know the processor, rejects every source as if that were wrong.
bool CompilerWorks(const cl::Context& context, const Device& device) {
    try {
        cl::Program(context, "kernel void trial(global int* x) { *x = 0; }").build({device.handle}, commonOptions);
        return true;
    } catch (const cl::Error&) {
        return false;
    }
}

} // namespace

std::string BuildLog(const cl::Program& program, const Device& device) {
    try {
        return ReplaceAll(std::string(Trim(program.getBuildInfo<CL_PROGRAM_BUILD_LOG>(device.handle))), "\r\n", "\n");
    } catch (const cl::Error&) {
        return ""; // the build's own error is the one to report
    }
}

cl::Program BuildProgram(const cl::Context& context, const Device& device, const KernelSource& source,
                         const std::string& options) {
    cl::Program program(context, source.text);
    // The C call, because when build() cannot fetch the log, it reports that in place of the build's status.
    const cl_int status =
        clBuildProgram(program(), 1, &device.handle(), (commonOptions + options).c_str(), nullptr, nullptr);
    if (status == CL_SUCCESS)
        return program;
    const std::string log = BuildLog(program, device);
    if (status == CL_BUILD_PROGRAM_FAILURE && !log.empty() && CompilerWorks(context, device))
        throw InputError(fmt::format("{} does not compile:\n{}", source.name, ExplainErrors(log, source.text)));
    throw DeviceError(Describe(cl::Error(status, "clBuildProgram")) +
                      (log.empty() ? ". It gave no log" : ". Its log:\n" + log));
}

std::vector<std::string> KernelNames(const cl::Program& program) {
    std::vector<std::string> names;
    if (program.getInfo<CL_PROGRAM_NUM_KERNELS>() == 0)
        return names;
    const std::string joined = program.getInfo<CL_PROGRAM_KERNEL_NAMES>();
    for (const std::string_view name : Split(joined, ';'))
        names.emplace_back(name);
    return names;
}

std::size_t LargestGroup(const cl::Kernel& kernel, const Device& device) {
    return std::min(kernel.getWorkGroupInfo<CL_KERNEL_WORK_GROUP_SIZE>(device.handle), device.largestGroup);
}

std::size_t GroupSize(const cl::Kernel& kernel, const Device& device, std::size_t wanted) {
    return std::min({wanted, LargestGroup(kernel, device), device.handle.getInfo<CL_DEVICE_MAX_WORK_ITEM_SIZES>()[0]});
}

} // namespace gpgpu
