// The recorder's part for buffers, and for data on its way to, from and between them.
#include "trace/Recorder.h"

#include "trace/FailedCalls.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

namespace gpgpu::trace {
namespace {

constexpr cl_mem_flags hostData = CL_MEM_COPY_HOST_PTR | CL_MEM_USE_HOST_PTR;

void ReportCreation(cl_context context, cl_mem_flags flags, std::size_t bytes, const void* host, cl_int status) {
    const Calls& driver = tracker->driver;
    cl_ulong largest = 0;
    if (status == CL_INVALID_BUFFER_SIZE)
        for (cl_device_id device : Ask<std::vector<cl_device_id>>(driver.clGetContextInfo, context, CL_CONTEXT_DEVICES))
            largest = std::max(largest, Ask<cl_ulong>(driver.clGetDeviceInfo, device, CL_DEVICE_MAX_MEM_ALLOC_SIZE));
    Locked([&] {
        tracker->Fail("clCreateBuffer", status, "", ExplainCreation(status, flags, bytes, host != nullptr, largest));
    });
}

cl_mem CreateBuffer(cl_context context, cl_mem_flags flags, std::size_t bytes, void* host, cl_int* callersStatus) {
    const TimedCall call("clCreateBuffer");
    const auto buffer = std::make_shared<Buffer>();
    buffer->number = Locked([] { return ++tracker->lastBuffer; });
    buffer->bytes = bytes;
    buffer->access = (flags & CL_MEM_READ_ONLY) != 0    ? Buffer::ReadOnly
                     : (flags & CL_MEM_WRITE_ONLY) != 0 ? Buffer::WriteOnly
                                                        : Buffer::ReadWrite;
    if ((flags & hostData) != 0)
        buffer->uploaded.Add(0, bytes);

    // Filling has its price, so a program that allocates without end gets it for its first buffers only.
    constexpr std::uint64_t mostFilledBytes = 1 << 30;
    cl_int status = CL_SUCCESS;
    cl_mem handle = nullptr;
    if ((flags & hostData) == 0 && host == nullptr && bytes >= 4 && bytes <= mostInspectedBytes &&
        Locked([&] { return (tracker->filledBytes += bytes) <= mostFilledBytes; })) {
        std::vector<std::uint32_t> words((bytes + 3) / 4, FillingFor(buffer->number));
        handle = tracker->driver.clCreateBuffer(context, flags | CL_MEM_COPY_HOST_PTR, bytes, words.data(), &status);
        buffer->filling = handle != nullptr ? words[0] : 0;
    }
    if (handle == nullptr)
        handle = tracker->driver.clCreateBuffer(context, flags, bytes, host, &status);

    buffer->handle = handle;
    if (callersStatus != nullptr)
        *callersStatus = status;
    if (status != CL_SUCCESS)
        ReportCreation(context, flags, bytes, host, status);
    else
        Locked([&] {
            call.End((flags & CL_MEM_COPY_HOST_PTR) != 0 ? Activity::Upload : Activity::Allocate, "new buffer", bytes);
            tracker->hasSharedMemory |= (flags & CL_MEM_USE_HOST_PTR) != 0;
            tracker->Add(handle, {ObjectKind::Buffer, buffer}, fmt::format("of {} bytes", bytes));
        });
    return handle;
}

cl_mem CreateSubBuffer(cl_mem whole, cl_mem_flags flags, cl_buffer_create_type type, const void* part,
                       cl_int* callersStatus) {
    Locked([&] {
        tracker->LoseSightOf(whole);
        tracker->hasUnknownBuffers = true;
    });
    cl_int status = CL_SUCCESS;
    cl_mem handle = tracker->driver.clCreateSubBuffer(whole, flags, type, part, &status);
    Succeeded("clCreateSubBuffer", status, callersStatus);
    return handle;
}

cl_int GetBufferInfo(cl_mem handle, cl_mem_info what, std::size_t room, void* answer, std::size_t* size) {
    const cl_int status = tracker->driver.clGetMemObjectInfo(handle, what, room, answer, size);
    if (status == CL_SUCCESS && what == CL_MEM_FLAGS && answer != nullptr) {
        const auto whole = Ask<cl_mem>(tracker->driver.clGetMemObjectInfo, handle, CL_MEM_ASSOCIATED_MEMOBJECT);
        if (const auto buffer = Locked([&] { return tracker->BufferOf(whole != nullptr ? whole : handle); });
            buffer && buffer->filling != 0)
            *static_cast<cl_mem_flags*>(answer) &= ~cl_mem_flags{CL_MEM_COPY_HOST_PTR};
    }
    return Checked("clGetMemObjectInfo", status);
}

cl_int ReportTransfer(cl_mem handle, const Transfer& transfer, cl_int status) {
    const auto buffer = Locked([&] { return tracker->BufferOf(handle); });
    const auto flags = buffer ? Ask<cl_mem_flags>(tracker->driver.clGetMemObjectInfo, handle, CL_MEM_FLAGS) : 0;
    Locked([&] {
        tracker->LoseSightOf(handle);
        tracker->Fail(transfer.call, status, buffer ? buffer->Name() : "",
                      buffer ? ExplainTransfer(status, *buffer, flags, transfer) : "");
    });
    return status;
}

/// With the tracker locked.
void TellOfRead(const Command& command, cl_mem handle, const Transfer& transfer) {
    const auto buffer = tracker->BufferOf(handle);
    if (!buffer)
        return;
    tracker->flow.Downloading(*buffer, transfer);
    if (command.blocking)
        tracker->Arrived(*buffer, transfer);
    else
        tracker->pending.Reading({command.queue, command.ticket}, buffer, transfer);
}

/// With the tracker locked.
void TellOfWrite(cl_mem handle, std::size_t offset, std::size_t bytes) {
    if (const auto buffer = tracker->BufferOf(handle))
        tracker->flow.Uploaded(*buffer, offset, bytes);
}

cl_int ReadBuffer(cl_command_queue queue, cl_mem handle, cl_bool blocking, std::size_t offset, std::size_t bytes,
                  void* host, cl_uint waits, const cl_event* list, cl_event* event) {
    Command command("clEnqueueReadBuffer", queue, blocking != CL_FALSE, waits, event);
    const Transfer transfer = {command.call, offset, bytes, host};
    Locked([&] { tracker->pending.DeviceWrites(host, bytes); });
    const cl_int status =
        tracker->driver.clEnqueueReadBuffer(queue, handle, blocking, offset, bytes, host, waits, list, &command.event);
    if (status != CL_SUCCESS)
        return ReportTransfer(handle, transfer, status);
    command.Sent(Activity::Download, "read", bytes, [&] { TellOfRead(command, handle, transfer); });
    return status;
}

cl_int WriteBuffer(cl_command_queue queue, cl_mem handle, cl_bool blocking, std::size_t offset, std::size_t bytes,
                   const void* host, cl_uint waits, const cl_event* list, cl_event* event) {
    Command command("clEnqueueWriteBuffer", queue, blocking != CL_FALSE, waits, event);
    const Transfer transfer = {command.call, offset, bytes, host};
    const cl_int status =
        tracker->driver.clEnqueueWriteBuffer(queue, handle, blocking, offset, bytes, host, waits, list, &command.event);
    if (status != CL_SUCCESS)
        return ReportTransfer(handle, transfer, status);
    command.Sent(Activity::Upload, "write", bytes, [&] {
        const auto buffer = tracker->BufferOf(handle);
        if (!buffer)
            return;
        // The data need not be there yet if a kernel, a read, or the host after a user event is still to bring it.
        const bool dataIsThere = command.blocking || (!tracker->hasUserEvents && !tracker->hasSharedMemory &&
                                                      !tracker->pending.IsReadingInto(host, bytes));
        if (dataIsThere)
            tracker->habits.Uploading(*buffer, transfer);
        if (!command.blocking)
            tracker->pending.Writing({queue, command.ticket}, buffer, transfer, dataIsThere);
        tracker->flow.Uploaded(*buffer, offset, bytes);
    });
    return status;
}

cl_int FillBuffer(cl_command_queue queue, cl_mem handle, const void* pattern, std::size_t patternBytes,
                  std::size_t offset, std::size_t bytes, cl_uint waits, const cl_event* list, cl_event* event) {
    Command command("clEnqueueFillBuffer", queue, false, waits, event);
    const cl_int status = tracker->driver.clEnqueueFillBuffer(queue, handle, pattern, patternBytes, offset, bytes,
                                                              waits, list, &command.event);
    if (status != CL_SUCCESS)
        return ReportTransfer(handle, {command.call, offset, bytes, pattern}, status);
    command.Sent(Activity::Copy, "fill", bytes, [&] { TellOfWrite(handle, offset, bytes); });
    return status;
}

cl_int CopyBuffer(cl_command_queue queue, cl_mem from, cl_mem to, std::size_t fromOffset, std::size_t toOffset,
                  std::size_t bytes, cl_uint waits, const cl_event* list, cl_event* event) {
    Command command("clEnqueueCopyBuffer", queue, false, waits, event);
    const cl_int status =
        tracker->driver.clEnqueueCopyBuffer(queue, from, to, fromOffset, toOffset, bytes, waits, list, &command.event);
    if (status != CL_SUCCESS) {
        const auto source = Locked([&] { return tracker->BufferOf(from); });
        const bool sourceIsShort = source && fromOffset + bytes > source->bytes;
        return ReportTransfer(sourceIsShort ? from : to,
                              {command.call, sourceIsShort ? fromOffset : toOffset, bytes, &command}, status);
    }
    command.Sent(Activity::Copy, "copy", bytes, [&] { TellOfWrite(to, toOffset, bytes); });
    return status;
}

void* MapBuffer(cl_command_queue queue, cl_mem handle, cl_bool blocking, cl_map_flags flags, std::size_t offset,
                std::size_t bytes, cl_uint waits, const cl_event* list, cl_event* event, cl_int* callersStatus) {
    Command command("clEnqueueMapBuffer", queue, blocking != CL_FALSE, waits, event);
    cl_int status = CL_SUCCESS;
    void* host = tracker->driver.clEnqueueMapBuffer(queue, handle, blocking, flags, offset, bytes, waits, list,
                                                    &command.event, &status);
    if (callersStatus != nullptr)
        *callersStatus = status;
    if (status != CL_SUCCESS) {
        ReportTransfer(handle, {command.call, offset, bytes, &command}, status);
        return host;
    }

    command.Sent((flags & CL_MAP_READ) != 0 ? Activity::Download : Activity::Upload, "map", bytes, [&] {
        if (flags == CL_MAP_READ)
            TellOfRead(command, handle, {command.call, offset, bytes, host});
        else
            TellOfWrite(handle, offset, bytes);
    });
    return host;
}

cl_int UnmapBuffer(cl_command_queue queue, cl_mem handle, void* host, cl_uint waits, const cl_event* list,
                   cl_event* event) {
    Command command("clEnqueueUnmapMemObject", queue, false, waits, event);
    Locked([&] { tracker->pending.Unmapping(host, tracker->hasSharedMemory); });
    const cl_int status = tracker->driver.clEnqueueUnmapMemObject(queue, handle, host, waits, list, &command.event);
    if (Checked(command.call, status) == CL_SUCCESS)
        command.Sent(Activity::Upload, "unmap", 0, [] {});
    return status;
}

} // namespace

void FollowTransfers(Calls& calls) {
    calls.clCreateBuffer = CreateBuffer;
    calls.clCreateSubBuffer = CreateSubBuffer;
    calls.clGetMemObjectInfo = GetBufferInfo;
    calls.clEnqueueReadBuffer = ReadBuffer;
    calls.clEnqueueWriteBuffer = WriteBuffer;
    calls.clEnqueueFillBuffer = FillBuffer;
    calls.clEnqueueCopyBuffer = CopyBuffer;
    calls.clEnqueueMapBuffer = MapBuffer;
    calls.clEnqueueUnmapMemObject = UnmapBuffer;
}

} // namespace gpgpu::trace
