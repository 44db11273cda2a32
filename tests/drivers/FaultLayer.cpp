// An OpenCL layer that makes a working driver act as a failing one, or as a GPU. The environment directs it:
//
//   FAULT="clFinish 2 -5"  that function's second call fails with -5. "*" is any function, and 0 every call. In place
//   of
//                          the code, "crash" and "hang" do just that
//   FAULT_KILLS=1          and so do all later calls, as on a GPU whose context is dead
//   FAULT_AFTER=WORD       only in a process that has built a source with this word
//   FAULT_ONCE=FILE        only if FILE does not exist, which the fault then creates
//   FAULT_LOG=FILE         gets a line for each call
//   FAULT_GPU=WORD         a device with this in its name says that it is a GPU
//   FAULT_OLD=WORD         and that it has OpenCL C 1.1
#define CL_TARGET_OPENCL_VERSION 300
#include <CL/cl_layer.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>
#include <string>
#include <thread>
#include <tuple>
#include <type_traits>

namespace {

const cl_icd_dispatch* driver = nullptr;
cl_icd_dispatch layer;

std::string Setting(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

bool armed = Setting("FAULT_AFTER").empty();
int matchingCalls = 0;
cl_int deadWith = CL_SUCCESS;

void Log(const std::string& line) {
    std::ofstream(Setting("FAULT_LOG"), std::ios::app) << line << '\n';
}

cl_int FaultFor(const std::string& function) {
    Log(function);
    std::string target;
    int nth = 0;
    std::string how;
    std::istringstream(Setting("FAULT")) >> target >> nth >> how;
    if (deadWith != CL_SUCCESS || !armed || (target != "*" && target != function))
        return deadWith;
    if ((++matchingCalls != nth && nth != 0) || std::ifstream(Setting("FAULT_ONCE")))
        return CL_SUCCESS;
    std::ofstream(Setting("FAULT_ONCE")) << function;
    while (how == "crash") // LLVM's handler returns the first time
        std::raise(SIGSEGV);
    if (how == "hang")
        std::this_thread::sleep_for(std::chrono::hours(1));
    if (!Setting("FAULT_KILLS").empty())
        deadWith = std::stoi(how);
    return std::stoi(how);
}

template <typename Result, typename... Arguments>
Result Call(const char* name, Result (*function)(Arguments...), Arguments... arguments) {
    const cl_int fault = FaultFor(name);
    if (fault == CL_SUCCESS)
        return function(arguments...);
    if constexpr (std::is_pointer_v<Result>) { // it creates an object, and its last argument takes the status
        if (cl_int* status = std::get<sizeof...(Arguments) - 1>(std::tuple(arguments...)))
            *status = fault;
        return nullptr;
    } else {
        return fault;
    }
}

cl_int Answer(const void* answer, std::size_t bytes, std::size_t room, void* value, std::size_t* size) {
    if (size != nullptr)
        *size = bytes;
    if (value != nullptr && room < bytes)
        return CL_INVALID_VALUE;
    if (value != nullptr)
        std::memcpy(value, answer, bytes);
    return CL_SUCCESS;
}

cl_int GetDeviceInfo(cl_device_id device, cl_device_info what, std::size_t room, void* value, std::size_t* size) {
    std::array<char, 1024> name{};
    driver->clGetDeviceInfo(device, CL_DEVICE_NAME, name.size(), name.data(), nullptr);
    const auto chosenBy = [&](const char* setting) {
        return !Setting(setting).empty() && std::string(name.data()).find(Setting(setting)) != std::string::npos;
    };
    const cl_device_type gpu = CL_DEVICE_TYPE_GPU;
    const std::string old = "OpenCL C 1.1 ";
    if (what == CL_DEVICE_TYPE && chosenBy("FAULT_GPU"))
        return Answer(&gpu, sizeof gpu, room, value, size);
    if (what == CL_DEVICE_OPENCL_C_VERSION && chosenBy("FAULT_OLD"))
        return Answer(old.c_str(), old.size() + 1, room, value, size);
    return Call("clGetDeviceInfo", driver->clGetDeviceInfo, device, what, room, value, size);
}

} // namespace

cl_int clGetLayerInfo(cl_layer_info what, std::size_t room, void* value, std::size_t* size) {
    const cl_layer_api_version version = CL_LAYER_API_VERSION_100;
    return what == CL_LAYER_API_VERSION ? Answer(&version, sizeof version, room, value, size) : CL_INVALID_VALUE;
}

cl_int clInitLayer(cl_uint /*entries*/, const cl_icd_dispatch* target, cl_uint* ownEntries,
                   const cl_icd_dispatch** own) {
    driver = target;
    // clang-format off
#define MAY_FAIL(function) layer.function = [](auto... arguments) { return Call(#function, driver->function, arguments...); }
    MAY_FAIL(clGetPlatformIDs); MAY_FAIL(clGetPlatformInfo); MAY_FAIL(clGetDeviceIDs); MAY_FAIL(clCreateContext);
    MAY_FAIL(clCreateCommandQueue); MAY_FAIL(clGetCommandQueueInfo); MAY_FAIL(clGetProgramInfo);
    MAY_FAIL(clBuildProgram); MAY_FAIL(clCreateKernel); MAY_FAIL(clCreateKernelsInProgram); MAY_FAIL(clGetKernelInfo);
    MAY_FAIL(clGetKernelArgInfo); MAY_FAIL(clGetKernelWorkGroupInfo); MAY_FAIL(clSetKernelArg); MAY_FAIL(clCreateBuffer);
    MAY_FAIL(clEnqueueWriteBuffer); MAY_FAIL(clEnqueueReadBuffer); MAY_FAIL(clFlush); MAY_FAIL(clFinish);
    MAY_FAIL(clRetainMemObject); MAY_FAIL(clReleaseMemObject); MAY_FAIL(clRetainKernel); MAY_FAIL(clReleaseKernel);
    // clang-format on
    layer.clGetDeviceInfo = GetDeviceInfo;
    layer.clCreateProgramWithSource = [](cl_context context, cl_uint count, const char** texts, auto... rest) {
        armed = armed || std::string(texts[0]).find(Setting("FAULT_AFTER")) != std::string::npos;
        return Call("clCreateProgramWithSource", driver->clCreateProgramWithSource, context, count, texts, rest...);
    };
    layer.clGetProgramBuildInfo = [](cl_program program, cl_device_id device, cl_program_build_info what,
                                     auto... answer) {
        const std::string log = "the driver's own words";
        if (what == CL_PROGRAM_BUILD_LOG && Setting("FAULT").starts_with("clBuildProgram"))
            return Answer(log.c_str(), log.size() + 1, answer...);
        return Call("clGetProgramBuildInfo", driver->clGetProgramBuildInfo, program, device, what, answer...);
    };
    layer.clEnqueueNDRangeKernel = [](cl_command_queue queue, cl_kernel kernel, cl_uint axes, const std::size_t* offset,
                                      const std::size_t* items, const std::size_t* group, auto... rest) {
        if (offset != nullptr && group != nullptr)
            Log("launch " + std::to_string(*offset) + " " + std::to_string(*items) + " " + std::to_string(*group));
        return Call("clEnqueueNDRangeKernel", driver->clEnqueueNDRangeKernel, queue, kernel, axes, offset, items, group,
                    rest...);
    };
    *ownEntries = sizeof layer / sizeof layer.clFinish;
    *own = &layer;
    return CL_SUCCESS;
}
