#include "trace/Tracker.h"

#include "trace/FailedCalls.h"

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
    if (objects.size() >= mostObjects)
        return;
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
    flow.Downloaded(buffer, transfer);
    habits.Downloaded(buffer, transfer);
}

void Tracker::Fail(const std::string& call, int code, const std::string& subject, const std::string& explanation) {
    // Programs try one platform or type after another. That is a mistake only if they end up with no device at all.
    if (code != CL_DEVICE_NOT_FOUND)
        findings.Report(call + std::to_string(code) + subject, FailedCall(call, code, explanation));
    else if (!hasContext)
        findings.Report("device", FailedCall(call, code, explanation));
}

} // namespace gpgpu::trace
