// The recorder passes each call on, and tells the rules of it. It changes three things, and hides each from the
// program: new buffers get a filling, queues take times, and builds keep their arguments' names.
#pragma once

#include "trace/Tracker.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::trace {

/// Once in a process. Returns the calls that the program should make in place of the driver's.
Calls RecordCalls(const Calls& driver, Record& record);

// The rest is shared by the recorder's parts.

void FollowObjects(Calls& calls);
void FollowKernels(Calls& calls);
void FollowLaunches(Calls& calls);
void FollowTransfers(Calls& calls);

/// Reports `status` if it is a failure, and returns it.
cl_int Checked(const char* call, cl_int status);
/// For a call that creates an object: also hands `status` to a caller that wants it. Returns whether all went well.
bool Succeeded(const char* call, cl_int status, cl_int* callersStatus);

/// Puts a call on the timeline, from its construction until End().
class TimedCall {
public:
    explicit TimedCall(const char* call);
    ~TimedCall();
    TimedCall(const TimedCall&) = delete;
    TimedCall& operator=(const TimedCall&) = delete;

    /// With the tracker locked.
    Timeline::Entry End(Activity activity, std::string_view name, std::uint64_t bytes = 0) const;

    const char* call;
    std::uint64_t ticket;
    std::int64_t begin;
};

/// A call that puts a command in a queue. The driver always gets an event, which later tells the device's times.
class Command : public TimedCall {
public:
    Command(const char* call, cl_command_queue queue, bool blocking, cl_uint waits, cl_event* callersEvent)
        : TimedCall(call), queue(queue), blocking(blocking), waits(waits), callersEvent(callersEvent) {}

    /// Once the driver has taken it. `tell` runs with the tracker locked.
    void Sent(Activity activity, std::string_view name, std::uint64_t bytes, const std::function<void()>& tell);

    cl_command_queue queue;
    bool blocking;
    cl_uint waits;
    cl_event* callersEvent;
    cl_event event = nullptr;
};

enum class Collect {
    Done,      ///< the commands that are done
    AfterWait, ///< likewise; but in a long run only the latest few, as the device is idle meanwhile
    All        ///< and lets go of the others
};
/// Takes the times of commands from their events.
void CollectTimes(Collect which);

void AddQueue(cl_command_queue queue, bool profilingIsOurs);
/// Null if the driver does not know it either.
std::shared_ptr<Kernel> KernelOf(cl_kernel handle);

void ReportBuild(const char* call, cl_program program, cl_int status);

/// Answers a clGet...Info call as a driver would.
cl_int Answer(const void* value, std::size_t bytes, std::size_t room, void* answer, std::size_t* size);

/// The driver's answer to one of its clGet...Info functions; 0 or empty if it has none.
template <typename T, typename Function, typename... Question>
T Ask(Function function, Question... question) {
    T answer{};
    if constexpr (requires { answer.resize(0); }) {
        std::size_t bytes = 0;
        if (function(question..., 0, nullptr, &bytes) == CL_SUCCESS) {
            answer.resize(bytes / sizeof(typename T::value_type)); // NOLINT(bugprone-sizeof-expression)
            function(question..., bytes, answer.data(), nullptr);
        }
        if constexpr (requires { answer.c_str(); })
            answer.resize(std::min(answer.find('\0'), answer.size()));
    } else {
        function(question..., sizeof answer, &answer, nullptr); // NOLINT(bugprone-sizeof-expression)
    }
    return answer;
}

} // namespace gpgpu::trace
