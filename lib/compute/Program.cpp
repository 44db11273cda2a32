#include "compute/Program.h"

#include "base/Strings.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

namespace gpgpu {

cl::Program BuildProgram(const cl::Context& context, const Device& device, const KernelSource& source,
                         const std::string& options) {
    cl::Program program(context, source.text);
    try {
        program.build({device.handle}, ("-cl-std=CL1.2 -cl-kernel-arg-info " + options).c_str());
    } catch (const cl::Error& error) {
        if (error.err() != CL_BUILD_PROGRAM_FAILURE)
            throw;
        throw InputError(fmt::format("{} does not compile:\n{}", source.name,
                                     Trim(program.getBuildInfo<CL_PROGRAM_BUILD_LOG>(device.handle))));
    }
    return program;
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
