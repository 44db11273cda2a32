// The OpenCL layer that `gpgpu trace` has the loader put between a program and its drivers.
#define CL_TARGET_OPENCL_VERSION 300
#define CL_USE_DEPRECATED_OPENCL_1_2_APIS
#include <CL/cl_icd.h>

#include "platform/Platform.h"
#include "trace/Recorder.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <optional>
#include <random>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace gpgpu::trace {
namespace {

cl_icd_dispatch below;
cl_icd_dispatch ours;
Calls recorded;

/// What a call that the recorder does not follow may mean for what it does.
template <typename... Arguments>
void AllowFor(std::string_view call, Arguments... arguments) {
    const bool enqueues = call.starts_with("clEnqueue");
    const bool onlyOrders = call.starts_with("clEnqueueMarker") || call.starts_with("clEnqueueBarrier");
    if (!enqueues && !call.starts_with("clCreateImage") && call != "clSVMAlloc")
        return;
    const std::lock_guard lock(tracker->mutex);
    tracker->hasWaitLists |= enqueues;
    tracker->hasSharedMemory |= call == "clSVMAlloc";
    if (enqueues && !onlyOrders) // it may block, or write to the host's memory
        tracker->pending.Forget();
    const auto look = []<typename T>(T argument) {
        if constexpr (std::is_same_v<T, cl_mem>)
            tracker->LoseSightOf(argument);
        else if constexpr (std::is_same_v<T, const cl_image_desc*>)
            tracker->LoseSightOf(argument != nullptr ? argument->buffer : nullptr);
    };
    (look(arguments), ...);
}

template <typename Result, typename... Arguments>
Result Watch(const char* call, Result(CL_API_CALL* function)(Arguments...), Arguments... arguments) {
    AllowFor(call, arguments...);
    std::tuple passed(arguments...);
    auto& last = std::get<sizeof...(Arguments) - 1>(passed);
    if constexpr (!std::is_pointer_v<Result>) {
        return Checked(call, function(arguments...));
    } else if constexpr (std::is_same_v<decltype(last), cl_int*&>) {
        cl_int status = CL_SUCCESS;
        cl_int* callersStatus = std::exchange(last, &status);
        Result created = std::apply(function, passed);
        if (Succeeded(call, status, callersStatus) && std::is_same_v<Result, cl_mem>)
            Locked([] { tracker->hasUnknownBuffers = true; });
        return created;
    } else {
        return function(arguments...);
    }
}

/// A queue that the older call could make is made by that, and so takes times.
cl_command_queue CreateQueue(cl_context context, cl_device_id device, const cl_queue_properties* list, cl_int* status) {
    if (list == nullptr || list[0] == 0)
        return recorded.clCreateCommandQueue(context, device, 0, status);
    const bool plain = list[0] == CL_QUEUE_PROPERTIES && list[2] == 0 && (list[1] & CL_QUEUE_ON_DEVICE) == 0;
    cl_command_queue queue = plain ? recorded.clCreateCommandQueue(context, device, list[1], status)
                                   : Watch("clCreateCommandQueueWithProperties",
                                           below.clCreateCommandQueueWithProperties, context, device, list, status);
    if (queue != nullptr && !plain)
        AddQueue(queue, false);
    const std::lock_guard lock(tracker->mutex);
    if (Tracker::Object* object = tracker->Find(queue); object != nullptr && plain)
        object->listed = list[1];
    return queue;
}

cl_int GetListedQueueInfo(cl_command_queue queue, cl_command_queue_info what, std::size_t room, void* answer,
                          std::size_t* size) {
    const auto listed = Locked([&] {
        const Tracker::Object* object = tracker->Find(queue);
        return object != nullptr && what == CL_QUEUE_PROPERTIES_ARRAY ? object->listed : std::nullopt;
    });
    const std::array<cl_queue_properties, 3> list = {CL_QUEUE_PROPERTIES, listed.value_or(0), 0};
    return listed ? Answer(list.data(), sizeof list, room, answer, size)
                  : recorded.clGetCommandQueueInfo(queue, what, room, answer, size);
}

void WatchTheRest() {
    // clang-format off
#define WATCH(name) ours.name = [](auto... arguments) { return Watch(#name, below.name, arguments...); }
    WATCH(clGetPlatformInfo); WATCH(clCreateSubDevices); WATCH(clRetainDevice);
    WATCH(clReleaseDevice); WATCH(clCreateImage); WATCH(clCreateImage2D); WATCH(clCreateImage3D);
    WATCH(clCreateImageWithProperties); WATCH(clGetSupportedImageFormats); WATCH(clGetImageInfo);
    WATCH(clCreateSampler); WATCH(clCreateSamplerWithProperties); WATCH(clRetainSampler); WATCH(clReleaseSampler);
    WATCH(clGetSamplerInfo); WATCH(clCreatePipe); WATCH(clGetPipeInfo); WATCH(clSVMAlloc);
    WATCH(clSetMemObjectDestructorCallback); WATCH(clSetContextDestructorCallback); WATCH(clSetProgramReleaseCallback);
    WATCH(clCreateProgramWithBinary); WATCH(clCreateProgramWithIL); WATCH(clCreateProgramWithBuiltInKernels);
    WATCH(clSetProgramSpecializationConstant); WATCH(clLinkProgram); WATCH(clCreateKernelsInProgram);
    WATCH(clCloneKernel); WATCH(clSetKernelExecInfo); WATCH(clGetKernelSubGroupInfo); WATCH(clSetUserEventStatus);
    WATCH(clSetDefaultDeviceCommandQueue); WATCH(clGetDeviceAndHostTimer); WATCH(clGetHostTimer); WATCH(clFlush);
    WATCH(clEnqueueReadBufferRect); WATCH(clEnqueueWriteBufferRect); WATCH(clEnqueueCopyBufferRect);
    WATCH(clEnqueueReadImage); WATCH(clEnqueueWriteImage); WATCH(clEnqueueFillImage); WATCH(clEnqueueCopyImage);
    WATCH(clEnqueueCopyImageToBuffer); WATCH(clEnqueueCopyBufferToImage); WATCH(clEnqueueMapImage);
    WATCH(clEnqueueMigrateMemObjects); WATCH(clEnqueueNativeKernel); WATCH(clEnqueueMarker); WATCH(clEnqueueBarrier);
    WATCH(clEnqueueWaitForEvents); WATCH(clEnqueueMarkerWithWaitList); WATCH(clEnqueueBarrierWithWaitList);
    WATCH(clEnqueueSVMFree); WATCH(clEnqueueSVMMemcpy); WATCH(clEnqueueSVMMemFill); WATCH(clEnqueueSVMMap);
    WATCH(clEnqueueSVMUnmap); WATCH(clEnqueueSVMMigrateMem); WATCH(clCreateFromGLBuffer); WATCH(clCreateFromGLTexture);
    WATCH(clCreateFromGLRenderbuffer); WATCH(clEnqueueAcquireGLObjects); WATCH(clEnqueueReleaseGLObjects);
#undef WATCH
    // clang-format on
    ours.clGetDeviceIDs = [](auto... arguments) {
        const cl_int status = Checked("clGetDeviceIDs", below.clGetDeviceIDs(arguments...));
        if (status == CL_SUCCESS)
            Locked([] { tracker->FoundDevice(false); });
        return status;
    };
    ours.clCreateCommandQueueWithProperties = CreateQueue;
    ours.clGetCommandQueueInfo = GetListedQueueInfo;
    ours.clCreateBufferWithProperties = [](cl_context context, const cl_mem_properties* properties, auto... rest) {
        if (properties == nullptr)
            return recorded.clCreateBuffer(context, rest...);
        return Watch("clCreateBufferWithProperties", below.clCreateBufferWithProperties, context, properties, rest...);
    };
    ours.clCompileProgram = [](cl_program program, auto... rest) {
        const cl_int status = below.clCompileProgram(program, rest...);
        ReportBuild("clCompileProgram", program, status);
        return status;
    };
    ours.clSetKernelArgSVMPointer = [](cl_kernel handle, cl_uint index, const void* pointer) {
        if (const auto kernel = KernelOf(handle); kernel && index < kernel->arguments.size())
            Locked([&] {
                kernel->arguments[index].isSet = true;
                kernel->arguments[index].buffer = nullptr;
            });
        return Checked("clSetKernelArgSVMPointer", below.clSetKernelArgSVMPointer(handle, index, pointer));
    };
    ours.clEnqueueTask = [](cl_command_queue queue, cl_kernel kernel, auto... rest) {
        const std::size_t one = 1;
        return recorded.clEnqueueNDRangeKernel(queue, kernel, 1, nullptr, &one, &one, rest...);
    };
}

} // namespace
} // namespace gpgpu::trace

#ifdef _WIN32
#define GPGPU_LAYER_ENTRY extern "C" __declspec(dllexport) cl_int CL_API_CALL
#else
#define GPGPU_LAYER_ENTRY extern "C" __attribute__((visibility("default"))) cl_int
#endif

// As in CL/cl_layer.h, which cannot be included: it declares these two without the means to export them.
GPGPU_LAYER_ENTRY clGetLayerInfo(cl_uint what, std::size_t room, void* answer, std::size_t* size) {
    constexpr cl_uint apiVersionQuestion = 0x4240;
    constexpr cl_uint apiVersion = 100;
    return what == apiVersionQuestion ? gpgpu::trace::Answer(&apiVersion, sizeof apiVersion, room, answer, size)
                                      : CL_INVALID_VALUE;
}

GPGPU_LAYER_ENTRY clInitLayer(cl_uint entries, const cl_icd_dispatch* target, cl_uint* ownEntries,
                              const cl_icd_dispatch** own) {
    using namespace gpgpu;
    using namespace gpgpu::trace;
    const char* folder = std::getenv(folderVariable);
    if (folder == nullptr || tracker != nullptr) // a second loader in the process would only see the calls again
        return CL_INVALID_OPERATION;
    void* memory = platform::MapNewFile(Path(folder) / fmt::format("{}-{:08x}", Nanoseconds(), std::random_device{}()),
                                        sizeof(Record));
    if (memory == nullptr)
        return CL_OUT_OF_HOST_MEMORY;

    *ownEntries = std::min<cl_uint>(entries, sizeof below / sizeof below.clFinish);
    std::memcpy(&below, target, *ownEntries * sizeof below.clFinish);
    Calls driver;
#define TAKE(name, parameters) driver.name = below.name;
    GPGPU_EACH_CALL(TAKE)
    recorded = RecordCalls(driver, *static_cast<Record*>(memory));
    ours = below;
#define GIVE(name, parameters) ours.name = recorded.name;
    GPGPU_EACH_CALL(GIVE)
    WatchTheRest();
    *own = &ours;
    return CL_SUCCESS;
}
