#include "trace/Recorder.h"

#include <cstring>
#include <mutex>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

namespace gpgpu::trace {
namespace {

constexpr std::size_t untimedToCollect = 512;
constexpr std::size_t mostUntimed = 8192;

/// A call of which nothing matters but that it may fail.
template <typename Result, typename... Arguments>
Result PassOn(const char* call, Result(CL_API_CALL* function)(Arguments...), Arguments... arguments) {
    if constexpr (std::is_pointer_v<Result>) // those have hooks of their own
        return function(arguments...);
    else
        return Checked(call, function(arguments...));
}

} // namespace

Calls RecordCalls(const Calls& driver, Record& record) {
    tracker = new Tracker(driver, record); // never deleted: a program may make calls until its very end
    Calls calls;
#define GPGPU_PASS_ON(name, parameters)                                                                                \
    calls.name = [](auto... arguments) { return PassOn(#name, tracker->driver.name, arguments...); };
    GPGPU_EACH_CALL(GPGPU_PASS_ON)
#undef GPGPU_PASS_ON
    FollowObjects(calls);
    FollowKernels(calls);
    FollowLaunches(calls);
    FollowTransfers(calls);
    return calls;
}

cl_int Checked(const char* call, cl_int status) {
    if (status != CL_SUCCESS)
        Locked([&] { tracker->Fail(call, status); });
    return status;
}

bool Succeeded(const char* call, cl_int status, cl_int* callersStatus) {
    if (callersStatus != nullptr)
        *callersStatus = status;
    return Checked(call, status) == CL_SUCCESS;
}

cl_int Answer(const void* value, std::size_t bytes, std::size_t room, void* answer, std::size_t* size) {
    if (answer != nullptr && room < bytes)
        return CL_INVALID_VALUE;
    if (answer != nullptr)
        std::memcpy(answer, value, bytes);
    if (size != nullptr)
        *size = bytes;
    return CL_SUCCESS;
}

TimedCall::TimedCall(const char* call) : call(call) {
    const std::lock_guard lock(tracker->mutex);
    tracker->record.running.Set(call);
    ticket = ++tracker->lastTicket;
    begin = Nanoseconds();
}

TimedCall::~TimedCall() {
    Locked([] { tracker->record.running.Set(""); });
}

Timeline::Entry TimedCall::End(Activity activity, std::string_view name, std::uint64_t bytes) const {
    return tracker->timeline.Add(activity, name, bytes, begin, Nanoseconds());
}

void Command::Sent(Activity activity, std::string_view name, std::uint64_t bytes, const std::function<void()>& tell) {
    if (callersEvent != nullptr) {
        *callersEvent = event;
        tracker->driver.clRetainEvent(event);
    }
    const bool collect = Locked([&] {
        Timeline::Entry entry = End(activity, name, bytes);
        entry.queue = queue;
        entry.blocked = blocking ? Nanoseconds() - begin : 0;
        tracker->untimed.emplace_back(event, entry);
        tracker->hasWaitLists |= waits > 0;
        if (callersEvent != nullptr)
            tracker->Add(event, {.kind = ObjectKind::Event, .ticket = {queue, ticket}});
        if (blocking)
            tracker->Awaited({queue, ticket});
        tell();
        return blocking || tracker->untimed.size() >= untimedToCollect;
    });
    if (collect)
        CollectTimes(Collect::Done);
}

void CollectTimes(Collect which) {
    const Calls& driver = tracker->driver;
    const bool latestOnly =
        which == Collect::AfterWait && Locked([] { return tracker->record.spanCount > 2 * Record::keptSpans; });
    for (std::size_t taken = 0; !latestOnly || taken < Record::closeUpSpans; taken++) {
        std::unique_lock lock(tracker->mutex);
        auto& untimed = tracker->untimed;
        if (untimed.empty())
            return;
        const auto [event, entry] = latestOnly ? untimed.back() : untimed.front();
        const bool mayWait = which != Collect::All && untimed.size() < mostUntimed;
        untimed.erase(latestOnly ? untimed.end() - 1 : untimed.begin());
        lock.unlock();

        const auto status = Ask<cl_int>(driver.clGetEventInfo, event, CL_EVENT_COMMAND_EXECUTION_STATUS);
        if (status > CL_COMPLETE && mayWait) {
            lock.lock();
            untimed.emplace(latestOnly ? untimed.end() : untimed.begin(), event, entry);
            return;
        }
        const auto queued = Ask<cl_long>(driver.clGetEventProfilingInfo, event, CL_PROFILING_COMMAND_QUEUED);
        const auto start = Ask<cl_long>(driver.clGetEventProfilingInfo, event, CL_PROFILING_COMMAND_START);
        const auto end = Ask<cl_long>(driver.clGetEventProfilingInfo, event, CL_PROFILING_COMMAND_END);
        driver.clReleaseEvent(event);
        lock.lock();
        if (queued > 0 && start >= queued && end > start + 1) // some drivers answer with constants
            tracker->timeline.AddDeviceTimes(entry, queued, start, end);
    }
}

} // namespace gpgpu::trace
