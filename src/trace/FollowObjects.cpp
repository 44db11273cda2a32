// The recorder's part for contexts, queues, events and the lives of all objects.
#include "trace/Recorder.h"

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>

namespace gpgpu::trace {
namespace {

template <typename Create>
cl_context CreateContext(const char* name, cl_int* callersStatus, const Create& create) {
    const TimedCall call(name);
    cl_int status = CL_SUCCESS;
    cl_context context = create(&status);
    if (Succeeded(name, status, callersStatus))
        Locked([&] {
            call.End(Activity::SetUp, "context");
            tracker->FoundDevice(true);
            tracker->Add(context, {ObjectKind::Context}, "and all that belongs to them");
        });
    return context;
}

cl_command_queue CreateQueue(cl_context context, cl_device_id device, cl_command_queue_properties properties,
                             cl_int* callersStatus) {
    cl_int status = CL_SUCCESS;
    cl_command_queue queue =
        tracker->driver.clCreateCommandQueue(context, device, properties | CL_QUEUE_PROFILING_ENABLE, &status);
    if (Succeeded("clCreateCommandQueue", status, callersStatus))
        AddQueue(queue, (properties & CL_QUEUE_PROFILING_ENABLE) == 0);
    return queue;
}

bool ProfilingIsOurs(cl_command_queue queue) {
    return Locked([&] {
        const Tracker::Object* object = tracker->Find(queue);
        return object != nullptr && object->profilingIsOurs;
    });
}

cl_int GetQueueInfo(cl_command_queue queue, cl_command_queue_info what, std::size_t room, void* answer,
                    std::size_t* size) {
    const cl_int status = tracker->driver.clGetCommandQueueInfo(queue, what, room, answer, size);
    if (status == CL_SUCCESS && what == CL_QUEUE_PROPERTIES && answer != nullptr && ProfilingIsOurs(queue))
        *static_cast<cl_command_queue_properties*>(answer) &= ~cl_command_queue_properties{CL_QUEUE_PROFILING_ENABLE};
    return Checked("clGetCommandQueueInfo", status);
}

cl_int GetProfilingInfo(cl_event event, cl_profiling_info what, std::size_t room, void* answer, std::size_t* size) {
    constexpr const char* call = "clGetEventProfilingInfo";
    if (event == nullptr ||
        !ProfilingIsOurs(Ask<cl_command_queue>(tracker->driver.clGetEventInfo, event, CL_EVENT_COMMAND_QUEUE)))
        return Checked(call, tracker->driver.clGetEventProfilingInfo(event, what, room, answer, size));
    Locked([&] {
        tracker->Fail(call, CL_PROFILING_INFO_NOT_AVAILABLE, "queue",
                      "the event's queue takes no times. Create it with CL_QUEUE_PROFILING_ENABLE.");
    });
    return CL_PROFILING_INFO_NOT_AVAILABLE;
}

/// With the tracker locked.
void AwaitedEvent(cl_event event) {
    if (const Tracker::Object* object = tracker->Find(event))
        tracker->Awaited(object->ticket);
    else // of a command that is not followed, and may come after any that is
        tracker->pending.Forget();
}

cl_int Finish(cl_command_queue queue) {
    const TimedCall call("clFinish");
    CollectTimes(Collect::Done);
    if (const cl_int status = tracker->driver.clFinish(queue); status != CL_SUCCESS)
        return Checked(call.call, status);
    Locked([&] {
        call.End(Activity::Wait, "finish");
        tracker->Awaited({queue, call.ticket});
    });
    CollectTimes(Collect::AfterWait);
    return CL_SUCCESS;
}

cl_int WaitForEvents(cl_uint count, const cl_event* events) {
    const TimedCall call("clWaitForEvents");
    CollectTimes(Collect::Done);
    if (const cl_int status = tracker->driver.clWaitForEvents(count, events); status != CL_SUCCESS)
        return Checked(call.call, status);
    Locked([&] {
        call.End(Activity::Wait, "events");
        std::for_each(events, events + count, AwaitedEvent);
    });
    CollectTimes(Collect::AfterWait);
    return CL_SUCCESS;
}

cl_int GetEventInfo(cl_event event, cl_event_info what, std::size_t room, void* answer, std::size_t* size) {
    const cl_int status = tracker->driver.clGetEventInfo(event, what, room, answer, size);
    if (status == CL_SUCCESS && what == CL_EVENT_COMMAND_EXECUTION_STATUS && answer != nullptr &&
        *static_cast<cl_int*>(answer) == CL_COMPLETE)
        Locked([&] { AwaitedEvent(event); });
    return Checked("clGetEventInfo", status);
}

template <typename Handle>
cl_int Retain(const char* call, cl_int(CL_API_CALL* retain)(Handle), Handle handle) {
    Locked([&] { tracker->Retain(handle); });
    return Checked(call, retain(handle));
}

template <typename Handle>
cl_int Release(const char* call, cl_int(CL_API_CALL* release)(Handle), Handle handle) {
    // The events that the recorder holds would keep a queue alive.
    if (Locked([&] { return tracker->Release(handle); }) && std::is_same_v<Handle, cl_command_queue>)
        CollectTimes(Collect::All);
    return Checked(call, release(handle));
}

} // namespace

void AddQueue(cl_command_queue queue, bool profilingIsOurs) {
    Locked(
        [&] { tracker->Add(queue, {.kind = ObjectKind::Queue, .profilingIsOurs = profilingIsOurs}, "for commands"); });
}

void FollowObjects(Calls& calls) {
    calls.clCreateContext = [](auto properties, cl_uint count, auto devices, auto notify, void* data, cl_int* status) {
        return CreateContext("clCreateContext", status, [&](cl_int* own) {
            return tracker->driver.clCreateContext(properties, count, devices, notify, data, own);
        });
    };
    calls.clCreateContextFromType = [](auto properties, cl_device_type type, auto notify, void* data, cl_int* status) {
        return CreateContext("clCreateContextFromType", status, [&](cl_int* own) {
            return tracker->driver.clCreateContextFromType(properties, type, notify, data, own);
        });
    };
    calls.clCreateCommandQueue = CreateQueue;
    calls.clGetCommandQueueInfo = GetQueueInfo;
    calls.clGetEventProfilingInfo = GetProfilingInfo;
    calls.clFinish = Finish;
    calls.clWaitForEvents = WaitForEvents;
    calls.clGetEventInfo = GetEventInfo;
    calls.clSetEventCallback = [](auto... arguments) {
        Locked([] { tracker->pending.Forget(); });
        return Checked("clSetEventCallback", tracker->driver.clSetEventCallback(arguments...));
    };
    calls.clCreateUserEvent = [](cl_context context, cl_int* callersStatus) {
        Locked([] { tracker->hasUserEvents = true; });
        cl_int status = CL_SUCCESS;
        cl_event event = tracker->driver.clCreateUserEvent(context, &status);
        Succeeded("clCreateUserEvent", status, callersStatus);
        return event;
    };
#define GPGPU_COUNT_REFERENCES(kind)                                                                                   \
    calls.clRetain##kind = [](auto handle) {                                                                           \
        return Retain("clRetain" #kind, tracker->driver.clRetain##kind, handle);                                       \
    };                                                                                                                 \
    calls.clRelease##kind = [](auto handle) {                                                                          \
        return Release("clRelease" #kind, tracker->driver.clRelease##kind, handle);                                    \
    }
    GPGPU_COUNT_REFERENCES(Context);
    GPGPU_COUNT_REFERENCES(CommandQueue);
    GPGPU_COUNT_REFERENCES(MemObject);
    GPGPU_COUNT_REFERENCES(Program);
    GPGPU_COUNT_REFERENCES(Kernel);
    GPGPU_COUNT_REFERENCES(Event);
#undef GPGPU_COUNT_REFERENCES
}

} // namespace gpgpu::trace
