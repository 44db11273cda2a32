#include "trace/Tracker.h"

#include "trace/FailedCalls.h"

#include <algorithm>
#include <array>

namespace gpgpu::trace {

Tracker* tracker = nullptr;

Tracker::Tracker(const Calls& driver, Record& record)
    : driver(driver), record(record), findings(record),
      pending(findings, [this](Buffer& buffer, const Transfer& transfer) { Arrived(buffer, transfer); }),
      timeline(record) {}

Tracker::Object* Tracker::Find(const void* handle) {
    const auto found = objects.find(handle);
    return found != objects.end() ? &found->second : nullptr;
}

std::shared_ptr<Buffer> Tracker::BufferOf(const void* handle) {
    const Object* object = Find(handle);
    return object != nullptr ? object->buffer : nullptr;
}

void Tracker::Add(const void* handle, Object object, const std::string& likeness) {
    constexpr std::size_t mostObjects = 50000;
    if (objects.size() >= mostObjects) {
        hasUnknownBuffers = true;
        return;
    }
    habits.Created(object.kind, likeness);
    objects.insert_or_assign(handle, std::move(object));
}

void Tracker::LoseSightOf(const void* handle) {
    if (const auto buffer = BufferOf(handle))
        buffer->opaque = true;
}

void Tracker::Retain(const void* handle) {
    if (Object* object = Find(handle))
        object->references++;
}

bool Tracker::Release(const void* handle) {
    Object* object = Find(handle);
    if (object == nullptr || --object->references > 0)
        return false;
    habits.Destroyed(object->kind);
    if (object->buffer)
        object->buffer->released = !object->buffer->opaque; // a sub-buffer or an image would keep it alive
    objects.erase(handle);
    return true;
}

void Tracker::Awaited(Ticket ticket) {
    pending.Awaited({hasWaitLists ? nullptr : ticket.queue, ticket.number});
}

void Tracker::Arrived(Buffer& buffer, const Transfer& transfer) {
    if (!hasFailedCall) // which is what leaves results unwritten
        flow.Downloaded(buffer, transfer);
    habits.Downloaded(buffer, transfer);
}

/// Programs try one platform or type after another. That is an error only if they end up with no device at all.
void Tracker::FoundDevice(bool andContext) {
    hasDevice = true;
    hasContext |= andContext;
    findings.Withdraw("call-failed", "device");
    if (missedDevice && !hasContext) {
        missedDevice->severity = Severity::Advice;
        findings.Report("device", *missedDevice);
    }
}

void Tracker::Fail(const std::string& call, int code, const std::string& subject, const std::string& explanation) {
    const Finding finding = FailedCall(call, code, explanation);
    if (code == CL_DEVICE_NOT_FOUND) {
        missedDevice = finding;
        if (hasDevice)
            FoundDevice(false);
        else
            findings.Report("device", finding);
        return;
    }
    // A program that looks at no status goes on with the nothing that a failed call has given it.
    constexpr std::array consequences = {CL_INVALID_DEVICE,        CL_INVALID_CONTEXT,
                                         CL_INVALID_COMMAND_QUEUE, CL_INVALID_MEM_OBJECT,
                                         CL_INVALID_PROGRAM,       CL_INVALID_PROGRAM_EXECUTABLE,
                                         CL_INVALID_KERNEL,        CL_INVALID_KERNEL_ARGS,
                                         CL_INVALID_EVENT,         CL_INVALID_EVENT_WAIT_LIST};
    if ((hasFailedCall || (missedDevice && !hasDevice)) && explanation.empty() &&
        std::count(consequences.begin(), consequences.end(), code) > 0)
        return;
    findings.Report(call + std::to_string(code) + subject, finding);
    hasFailedCall |= finding.severity == Severity::Error && !explanation.empty();
}

} // namespace gpgpu::trace
