// The recorder's part for launches, with the reading of their buffers and the trials on copies.
#include "trace/Recorder.h"

#include "trace/FailedCalls.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace gpgpu::trace {
namespace {

constexpr const char* launchFunction = "clEnqueueNDRangeKernel";
// In nanoseconds.
constexpr std::int64_t longestTriedLaunch = 500'000'000;
constexpr std::int64_t longestTrials = 10'000'000'000; // in the whole process

void ReportLaunch(cl_command_queue queue, cl_kernel handle, const Kernel& kernel, const Launch& launch, cl_int status) {
    const Calls& driver = tracker->driver;
    LaunchLimits limits;
    if (status == CL_INVALID_WORK_GROUP_SIZE || status == CL_INVALID_WORK_ITEM_SIZE || status == CL_OUT_OF_RESOURCES) {
        const auto device = Ask<cl_device_id>(driver.clGetCommandQueueInfo, queue, CL_QUEUE_DEVICE);
        limits = {
            Ask<std::size_t>(driver.clGetKernelWorkGroupInfo, handle, device, CL_KERNEL_WORK_GROUP_SIZE),
            Ask<Launch::Sizes>(driver.clGetDeviceInfo, device, CL_DEVICE_MAX_WORK_ITEM_SIZES),
            Ask<Launch::Sizes>(driver.clGetKernelWorkGroupInfo, handle, device, CL_KERNEL_COMPILE_WORK_GROUP_SIZE),
            Ask<cl_ulong>(driver.clGetDeviceInfo, device, CL_DEVICE_LOCAL_MEM_SIZE),
            Ask<cl_ulong>(driver.clGetKernelWorkGroupInfo, handle, device, CL_KERNEL_LOCAL_MEM_SIZE)};
    }
    Locked([&] {
        LaunchRules::Excuse(kernel);
        tracker->Fail(launchFunction, status, kernel.name, ExplainLaunch(status, kernel, launch, limits));
    });
}

/// One launch that is looked at closely.
class Inspection {
public:
    /// With the tracker locked.
    Inspection(cl_command_queue queue, cl_kernel handle, Kernel asItIsNow, const Launch& launch)
        : queue(queue), handle(handle), kernel(std::move(asItIsNow)), launch(launch), changes(CountChanges()),
          mayRepeat(kernel.repeatable && !tracker->hasSharedMemory && tracker->trialTime < longestTrials &&
                    launch.axes >= 1 && launch.axes <= 3 &&
                    std::all_of(kernel.arguments.begin(), kernel.arguments.end(), [](const Argument& argument) {
                        return argument.isSet &&
                               (argument.space == Argument::Global ? argument.buffer != nullptr
                                                                   : argument.space != Argument::Unknown);
                    })) {}

    void Before(std::span<const cl_event> list) {
        const TimedCall call(launchFunction);
        before = Read(list);
        if (!before)
            return;
        const auto wanted = Locked([&] { return LaunchRules::SuspectSizes(kernel, launch); });
        const std::vector<Doubt> overruns =
            wanted.empty() ? std::vector<Doubt>() : FindOverruns(*before, wanted, Trials());
        const std::lock_guard lock(tracker->mutex);
        if (!overruns.empty())
            tracker->launches.ReportOverrun(kernel, launch, overruns[0], wanted.at(overruns[0].buffer));
        doubts = tracker->launches.JudgeInputs(kernel, launch, *before);
        call.End(Activity::Inspect, kernel.name);
    }

    void After(cl_event done) {
        const TimedCall call(launchFunction);
        const std::optional<Contents> after = before ? Read({&done, 1}) : std::nullopt;
        const auto stamp = [&](cl_profiling_info what) {
            return Ask<cl_long>(tracker->driver.clGetEventProfilingInfo, done, what);
        };
        const std::int64_t ran = stamp(CL_PROFILING_COMMAND_END) - stamp(CL_PROFILING_COMMAND_START);
        mayRepeat &= (ran > 1 ? ran : Nanoseconds() - call.begin) < longestTriedLaunch;
        const auto used =
            before && after && !doubts.empty() ? FindUsed(*before, *after, doubts, Trials()) : std::nullopt;
        const std::lock_guard lock(tracker->mutex);
        if (before && after && CountChanges() == changes) // or another thread has written to one of them
            tracker->launches.JudgeEffects(kernel, *before, *after, doubts, used);
        LaunchRules::Launched(kernel);
        call.End(Activity::Inspect, kernel.name);
    }

private:
    std::uint64_t CountChanges() const {
        std::uint64_t sum = 0;
        for (const Argument& argument : kernel.arguments)
            sum += argument.buffer ? argument.buffer->changes : 0;
        return sum;
    }

    bool ReadInto(Words& words, cl_mem buffer, std::size_t bytes, std::span<const cl_event> list) const {
        words.resize((bytes + 3) / 4);
        return tracker->driver.clEnqueueReadBuffer(queue, buffer, CL_TRUE, 0, bytes, words.data(),
                                                   static_cast<cl_uint>(list.size()),
                                                   list.empty() ? nullptr : list.data(), nullptr) == CL_SUCCESS;
    }

    /// Once `list` is done. Nothing if one cannot be read, as when its flags forbid that.
    std::optional<Contents> Read(std::span<const cl_event> list) const {
        Contents contents;
        for (const Argument& argument : kernel.arguments)
            if (Buffer* buffer = argument.buffer.get();
                buffer != nullptr &&
                !ReadInto(contents[buffer], static_cast<cl_mem>(buffer->handle), buffer->bytes, list))
                return std::nullopt;
        return contents;
    }

    Trial Trials() const {
        return [this](const Contents& contents) { return mayRepeat ? RunTrial(contents) : std::nullopt; };
    }

    /// With a kernel object of its own, since other threads may be launching the program's.
    std::optional<Contents> RunTrial(Contents contents) const {
        const Calls& driver = tracker->driver;
        const std::int64_t begin = Nanoseconds();
        const auto context = Ask<cl_context>(driver.clGetKernelInfo, handle, CL_KERNEL_CONTEXT);
        cl_kernel twin = driver.clCreateKernel(Ask<cl_program>(driver.clGetKernelInfo, handle, CL_KERNEL_PROGRAM),
                                               kernel.name.c_str(), nullptr);
        bool well = twin != nullptr;
        std::map<Buffer*, cl_mem> copies;
        for (auto& [buffer, words] : contents)
            well = well && (copies[buffer] = driver.clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, 4 * words.size(),
                                                                   words.data(), nullptr)) != nullptr;
        for (cl_uint i = 0; well && i < kernel.arguments.size(); i++) {
            const Argument& argument = kernel.arguments[i];
            const void* value = argument.buffer          ? static_cast<const void*>(&copies[argument.buffer.get()])
                                : argument.value.empty() ? nullptr
                                                         : argument.value.data();
            well = driver.clSetKernelArg(twin, i, argument.bytes, value) == CL_SUCCESS;
        }
        well = well && driver.clFinish(queue) == CL_SUCCESS &&
               driver.clEnqueueNDRangeKernel(queue, twin, static_cast<cl_uint>(launch.axes), launch.offset.data(),
                                             launch.items.data(), launch.group ? launch.group->data() : nullptr, 0,
                                             nullptr, nullptr) == CL_SUCCESS &&
               driver.clFinish(queue) == CL_SUCCESS;
        for (const auto& [buffer, copy] : copies) {
            well = well && ReadInto(contents[buffer], copy, 4 * contents[buffer].size(), {});
            if (copy != nullptr)
                driver.clReleaseMemObject(copy);
        }
        if (twin != nullptr)
            driver.clReleaseKernel(twin);
        Locked([&] { tracker->trialTime += Nanoseconds() - begin; });
        return well ? std::optional(std::move(contents)) : std::nullopt;
    }

    cl_command_queue queue;
    cl_kernel handle;
    Kernel kernel;
    Launch launch;
    std::uint64_t changes;
    bool mayRepeat;
    std::optional<Contents> before;
    std::vector<Doubt> doubts;
};

cl_int LaunchKernel(cl_command_queue queue, cl_kernel handle, cl_uint axes, const std::size_t* offset,
                    const std::size_t* items, const std::size_t* group, cl_uint waits, const cl_event* list,
                    cl_event* event) {
    const Launch launch = Launch::From(axes, offset, items, group);
    const std::shared_ptr<Kernel> kernel = KernelOf(handle);
    std::optional<Inspection> inspection;
    if (kernel)
        Locked([&] {
            tracker->record.lastKernel.Set(kernel->name);
            if (tracker->launches.Launching(*kernel, launch) && !tracker->hasUserEvents &&
                (list != nullptr || waits == 0))
                inspection.emplace(queue, handle, *kernel, launch);
        });
    if (inspection)
        inspection->Before({list, waits});

    Command command(launchFunction, queue, false, waits, event);
    const cl_int status =
        tracker->driver.clEnqueueNDRangeKernel(queue, handle, axes, offset, items, group, waits, list, &command.event);
    if (status != CL_SUCCESS) {
        if (kernel)
            ReportLaunch(queue, handle, *kernel, launch, status);
        else
            Checked(command.call, status);
        return status;
    }
    if (inspection)
        tracker->driver.clRetainEvent(command.event);
    command.Sent(Activity::Launch, kernel ? std::string_view(kernel->name) : "kernel", 0, [&] {
        tracker->habits.Launched();
        if (kernel && !inspection)
            LaunchRules::Launched(*kernel);
    });
    if (inspection) {
        inspection->After(command.event);
        tracker->driver.clReleaseEvent(command.event);
    }
    return status;
}

} // namespace

void FollowLaunches(Calls& calls) {
    calls.clEnqueueNDRangeKernel = LaunchKernel;
}

} // namespace gpgpu::trace
