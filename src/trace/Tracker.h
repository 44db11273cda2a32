// What the recorder knows of a program: its objects, and the rules that watch them.
#pragma once

#include "trace/Calls.h"
#include "trace/DataFlow.h"
#include "trace/Habits.h"
#include "trace/LaunchRules.h"
#include "trace/Pending.h"
#include "trace/Timeline.h"

#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>

namespace gpgpu::trace {

/// One for the process. Hold `mutex` to use it, and never while calling the driver, which may block or call back.
struct Tracker {
    struct Object {
        ObjectKind kind;
        std::shared_ptr<Buffer> buffer;
        std::shared_ptr<Kernel> kernel;
        Ticket ticket;                      ///< of an event's command
        std::uint64_t sourceHash = 0;       ///< of a program
        bool repeatable = false;            ///< of its kernels
        std::optional<std::string> options; ///< a program's own, where the recorder has added one
        bool profilingIsOurs = false;       ///< of a queue
        std::optional<cl_ulong> listed;     ///< its properties, if they were given as a list
        std::uint64_t references = 1;
    };

    Tracker(const Calls& driver, Record& record);

    /// Null for an object that was made in a way that is not followed, or when there were too many.
    Object* Find(const void* handle);
    std::shared_ptr<Buffer> BufferOf(const void* handle);
    void Add(const void* handle, Object object, const std::string& likeness = "");
    /// The buffer is used in a way that is not followed.
    void LoseSightOf(const void* handle);
    void Retain(const void* handle);
    /// Call this before the driver, which may hand the same address to another thread at once. Returns whether that was
    /// the last reference.
    bool Release(const void* handle);

    /// The host has waited for this command, or if its queue is null for something unknown.
    void Awaited(Ticket ticket);
    void Arrived(Buffer& buffer, const Transfer& transfer);
    void FoundDevice(bool andContext);
    void Fail(const std::string& call, int code, const std::string& subject = "", const std::string& explanation = "");

    const Calls driver;
    Record& record;
    std::mutex mutex;
    Findings findings;
    DataFlow flow{findings};
    LaunchRules launches{findings};
    Habits habits{findings};
    Pending pending;
    Timeline timeline;

    std::uint64_t lastTicket = 0;
    std::uint64_t lastBuffer = 0;
    std::uint64_t filledBytes = 0;
    std::deque<std::pair<cl_event, Timeline::Entry>> untimed; ///< commands whose times the driver has yet to give
    std::int64_t trialTime = 0;                               ///< in nanoseconds
    bool hasDevice = false;
    bool hasContext = false;
    bool hasFailedCall = false;
    bool hasUnknownBuffers = false; ///< or images, which are not in the table
    bool hasWaitLists = false;      ///< then waiting for one queue may mean waiting for another
    bool hasUserEvents = false;     ///< then a wait of ours might never end
    bool hasSharedMemory = false;   ///< then kernels may write to the host's memory

private:
    std::unordered_map<const void*, Object> objects;
    std::optional<Finding> missedDevice;
};

/// Set by RecordCalls().
extern Tracker* tracker;

/// Runs `work` with the tracker locked.
template <typename Work>
auto Locked(const Work& work) {
    const std::lock_guard lock(tracker->mutex);
    return work();
}

} // namespace gpgpu::trace
