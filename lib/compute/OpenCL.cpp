#include "compute/OpenCL.h"

#include "base/ErrorName.h"

#include <fmt/format.h>

#include <map>
#include <string_view>

namespace gpgpu {
namespace {

const char* Activity(std::string_view function) {
    static const std::map<std::string_view, const char*> activities = {
        {"clCreateContext", "opening the device"},          {"clCreateCommandQueue", "opening the device"},
        {"clBuildProgram", "building the kernel"},          {"clCreateKernel", "looking up the kernel"},
        {"clCreateBuffer", "allocating device memory"},     {"clSetKernelArg", "passing an argument to the kernel"},
        {"clEnqueueWriteBuffer", "copying to the device"},  {"clEnqueueFillBuffer", "filling a buffer"},
        {"clEnqueueNDRangeKernel", "launching the kernel"}, {"clFinish", "waiting for the kernel"},
        {"clEnqueueReadBuffer", "reading the result"},      {"clEnqueueMapBuffer", "reading the result"},
    };
    const auto found = activities.find(function);
    return found != activities.end() ? found->second : "talking to the driver";
}

constexpr cl_int nvidiaBadAccess = -9999;

/// The calls through which the end of a running kernel reaches the host.
bool FollowsLaunch(std::string_view function) {
    return function == "clEnqueueNDRangeKernel" || function == "clFlush" || function == "clFinish" ||
           function == "clWaitForEvents" || function == "clEnqueueReadBuffer" || function == "clEnqueueMapBuffer";
}

bool IsFault(const cl::Error& error) {
    return FollowsLaunch(error.what()) &&
           (error.err() == CL_OUT_OF_RESOURCES || error.err() == CL_INVALID_COMMAND_QUEUE ||
            error.err() == CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST);
}

bool IsRefusedGroup(const cl::Error& error) {
    return error.err() == CL_INVALID_WORK_GROUP_SIZE || error.err() == CL_INVALID_WORK_ITEM_SIZE;
}

const char* Cure(const cl::Error& error) {
    if (IsBadAccess(error))
        return "that is NVIDIA's code for a bad access to memory";
    if (IsFault(error))
        return "either the driver failed, or a kernel went outside a buffer, ran too long or asked for too much";
    if (IsRefusedGroup(error))
        return "the kernel demands another work-group size, or the device a smaller one";
    switch (error.err()) {
    case CL_MEM_OBJECT_ALLOCATION_FAILURE:
    case CL_INVALID_BUFFER_SIZE: return "the device is short of memory: try another one, or a smaller job";
    case CL_OUT_OF_HOST_MEMORY: return "the driver is short of memory: close other programs, or try a smaller job";
    default: return "the driver failed: try another device from `gpgpu devices`, or a newer driver";
    }
}

} // namespace

std::string Describe(const cl::Error& error) {
    return fmt::format("{} while {} ({}); {}", ErrorName(error.err()), Activity(error.what()), error.what(),
                       Cure(error));
}

bool KernelMayCause(const cl::Error& error) {
    return IsBadAccess(error) || IsFault(error) || IsRefusedGroup(error);
}

bool IsBadAccess(const cl::Error& error) {
    return error.err() == nvidiaBadAccess && FollowsLaunch(error.what());
}

} // namespace gpgpu
