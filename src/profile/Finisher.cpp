#include "profile/Finisher.h"

#include "base/Text.h"
#include "compute/Devices.h"
#include "files/AtomicFile.h"
#include "warp/Record.h"

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

cl::NDRange RangeOf(const warp::Sizes& sizes, std::uint32_t dimensions) {
    return dimensions == 1   ? cl::NDRange(sizes[0])
           : dimensions == 2 ? cl::NDRange(sizes[0], sizes[1])
                             : cl::NDRange(sizes[0], sizes[1], sizes[2]);
}

} // namespace

void FinishLaunch(const Path& folder) {
    const warp::Job job = warp::Job::Read(folder);
    const Device device = PickDevice("", 0, Prefer::Cpu);
    const cl::Context context(device.handle);
    const cl::CommandQueue queue(context, device.handle);
    cl::Program program(context, job.source);
    program.build({device.handle}, job.options.c_str());
    cl::Kernel kernel(program, job.kernel.c_str());

    std::map<std::uint64_t, cl::Buffer> buffers;
    std::vector<cl::Buffer> parts;
    for (cl_uint index = 0; index < job.arguments.size(); index++) {
        const warp::Job::Argument& argument = job.arguments[index];
        if (argument.form == warp::Job::Argument::Local) {
            kernel.setArg(index, cl::Local(argument.localBytes));
        } else if (argument.form == warp::Job::Argument::Buffer) {
            cl::Buffer& whole = buffers[argument.buffer];
            if (whole() == nullptr) {
                std::string bytes = ReadBytes(warp::Job::BufferFile(folder, argument.buffer), device.largestBuffer);
                whole = cl::Buffer(context, CL_MEM_COPY_HOST_PTR, bytes.size(), bytes.data());
            }
            const cl_buffer_region rest = {argument.offset, whole.getInfo<CL_MEM_SIZE>() - argument.offset};
            parts.push_back(rest.origin == 0 ? whole : whole.createSubBuffer(0, CL_BUFFER_CREATE_TYPE_REGION, &rest));
            kernel.setArg(index, parts.back());
        } else if (argument.value.empty()) {
            kernel.setArg(index, cl::Buffer());
        } else {
            kernel.setArg(index, argument.value.size(), argument.value.data());
        }
    }
    queue.enqueueNDRangeKernel(kernel, RangeOf(job.offset, job.dimensions), RangeOf(job.globalSize, job.dimensions),
                               RangeOf(job.groupSize, job.dimensions));
    for (const auto& [number, buffer] : buffers) {
        std::string bytes(buffer.getInfo<CL_MEM_SIZE>(), '\0');
        queue.enqueueReadBuffer(buffer, CL_TRUE, 0, bytes.size(), bytes.data());
        WriteFile(warp::Job::BufferFile(folder, number), bytes);
    }
    WriteFile(warp::Job::DoneFile(folder), "");
}

} // namespace gpgpu
