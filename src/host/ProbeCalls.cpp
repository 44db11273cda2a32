// The probe's view of OpenCL. It stands in front of the tracer's recorder, and looks into buffers behind its back.
#include "host/Probe.h"

#include "host/Detours.h"
#include "trace/ArgumentTypes.h"
#include "trace/Recorder.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <span>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

constexpr std::size_t mostProbedBytes = 1 << 24;
constexpr std::size_t mostProbedItems = 1 << 27;

struct Held {
    cl_mem buffer = nullptr;
    Event::Values value;
};

struct HeldRead {
    std::span<float> host;
    std::vector<float> values;
};

Probe* probe = nullptr;
trace::Calls recordedCalls;
std::mutex heldMutex;
std::vector<HeldRead> heldReads;
std::map<cl_kernel, std::map<std::string, Held>> heldArguments;

Event::Values Id(const void* handle) {
    return {static_cast<double>(reinterpret_cast<std::uintptr_t>(handle))};
}

Event::Values Count(std::size_t count) {
    return {static_cast<double>(count)};
}

std::size_t BytesOf(cl_mem buffer) {
    return trace::Ask<std::size_t>(trace::tracker->driver.clGetMemObjectInfo, buffer, CL_MEM_SIZE);
}

/// What the buffer holds once all that is queued, and `list`, is done. It goes through a copy, which no flag forbids.
std::vector<float> Peek(cl_command_queue queue, cl_mem buffer, std::size_t offset, std::size_t bytes, cl_uint waits = 0,
                        const cl_event* list = nullptr) {
    const trace::Calls& driver = trace::tracker->driver;
    std::vector<float> values(std::min(bytes, mostProbedBytes) / sizeof(float));
    const std::size_t size = values.size() * sizeof(float);
    cl_mem copy = driver.clCreateBuffer(trace::Ask<cl_context>(driver.clGetMemObjectInfo, buffer, CL_MEM_CONTEXT), 0,
                                        size, nullptr, nullptr);
    if (copy == nullptr)
        return {};
    driver.clFinish(queue);
    driver.clEnqueueCopyBuffer(queue, buffer, copy, offset, 0, size, waits, list, nullptr);
    driver.clFinish(queue);
    driver.clEnqueueReadBuffer(queue, copy, CL_TRUE, 0, size, values.data(), 0, nullptr, nullptr);
    driver.clReleaseMemObject(copy);
    return values;
}

/// The filling is next to 0, so a search for the extremes would not show that it takes in unwritten elements.
void SpoilUnwritten(cl_command_queue queue, cl_mem handle, std::vector<float>& values) {
    const auto buffer = trace::Locked([&] { return trace::tracker->BufferOf(handle); });
    bool spoilt = false;
    for (std::size_t i = 0; buffer && buffer->filling != 0 && i < values.size(); i++)
        if (std::bit_cast<std::uint32_t>(values[i]) == buffer->filling) {
            values[i] = i % 2 == 0 ? Event::unwritten : -Event::unwritten;
            spoilt = true;
        }
    if (spoilt)
        trace::tracker->driver.clEnqueueWriteBuffer(queue, handle, CL_TRUE, 0, values.size() * sizeof(float),
                                                    values.data(), 0, nullptr, nullptr);
}

Event TransferEvent(Event::Kind kind, cl_mem buffer, std::size_t offset, std::size_t bytes) {
    return {kind, {{"buffer", Id(buffer)}, {"offset", Count(offset)}, {"bytes", Count(bytes)}}};
}

cl_int TellOfUpload(cl_int status, cl_mem buffer, std::size_t offset, std::size_t bytes) {
    probe->Tell(TransferEvent(Event::Uploads, buffer, offset, bytes));
    return status;
}

void TellOfDownload(cl_command_queue queue, cl_mem buffer, std::size_t offset, std::size_t bytes, const void* host) {
    Event event = TransferEvent(Event::Downloads, buffer, offset, bytes);
    const std::vector<float> values = Peek(queue, buffer, offset, bytes);
    event.numbers["values"] = {values.begin(), values.end()};
    event.numbers["host"] = Id(host);
    probe->Tell(event);
}

/// A size that the buffer does not have either is for the driver to refuse.
void CheckTransfer(const char* call, cl_mem buffer, std::size_t bytes, const void* host) {
    if (const auto known = trace::Locked([&] { return trace::tracker->BufferOf(buffer); });
        known && bytes <= known->bytes)
        probe->CheckMemory(call, host, bytes);
}

/// A read that does not block is held back until it has been waited for, so that using it early always goes wrong.
void HoldBack(void* host, std::size_t bytes) {
    const std::lock_guard lock(heldMutex);
    const std::span values(static_cast<float*>(host), bytes / sizeof(float));
    heldReads.push_back({values, {values.begin(), values.end()}});
    std::fill(values.begin(), values.end(), Event::notArrived);
}

/// With `all`, the class could otherwise learn of them in a way that is not seen.
cl_int DeliverReads(cl_int status, bool all = false) {
    const std::lock_guard lock(heldMutex);
    std::erase_if(heldReads, [&](const HeldRead& read) {
        const bool due = all || !trace::Locked([&] {
                             return trace::tracker->pending.IsReadingInto(read.host.data(), read.host.size_bytes());
                         });
        if (due)
            std::copy(read.values.begin(), read.values.end(), read.host.begin());
        return due;
    });
    return status;
}

cl_int ProbeArgument(cl_kernel handle, cl_uint index, std::size_t bytes, const void* value) {
    const auto kernel = trace::KernelOf(handle);
    const trace::Argument argument =
        kernel && index < kernel->arguments.size() ? kernel->arguments[index] : trace::Argument();
    Held held;
    if (argument.space == trace::Argument::Global && bytes == sizeof(cl_mem)) {
        held.buffer = value != nullptr ? *static_cast<const cl_mem*>(value) : nullptr;
        if (held.buffer == nullptr)
            probe->Stop("clSetKernelArg", kernel->NameOf(index) +
                                              " is given a cl::Buffer that was never created. Create it with the "
                                              "context, flags and a size first.");
    }
    const cl_int status = recordedCalls.clSetKernelArg(handle, index, bytes, value);
    if (argument.space == trace::Argument::Private && argument.type.scalar == "float")
        held.value = {static_cast<const float*>(value), static_cast<const float*>(value) + bytes / sizeof(float)};
    else if (argument.space == trace::Argument::Private)
        held.value = {static_cast<double>(
            trace::WholeValue(argument.type, {static_cast<const std::byte*>(value), bytes}).value_or(0))};
    probe->Tell({Event::Sets, {}, {{"name", argument.name}}});
    const std::lock_guard lock(heldMutex);
    heldArguments[handle][argument.name] = held;
    return status;
}

cl_int ProbeLaunch(cl_command_queue queue, cl_kernel handle, cl_uint axes, const std::size_t* offset,
                   const std::size_t* items, const std::size_t* group, cl_uint waits, const cl_event* list,
                   cl_event* event) {
    const trace::Launch launch = trace::Launch::From(axes, offset, items, group);
    const auto kernel = trace::KernelOf(handle);
    std::map<std::string, Held> arguments;
    for (const trace::Argument& argument : kernel ? kernel->arguments : std::vector<trace::Argument>()) {
        const std::lock_guard lock(heldMutex);
        if (argument.isSet && !(argument.buffer && argument.buffer->released))
            arguments[argument.name] = heldArguments[handle][argument.name];
    }

    const auto sizes = [](const trace::Launch::Sizes& three) { return Event::Values(three.begin(), three.end()); };
    Event before = {Event::Launches,
                    {{"axes", Count(axes)}, {"items", sizes(launch.items)}, {"offset", sizes(launch.offset)}}};
    if (launch.group)
        before.numbers["group"] = sizes(*launch.group);
    for (const auto& [name, held] : arguments) {
        before.numbers["values " + name] = held.value;
        if (held.buffer == nullptr)
            continue;
        const std::vector<float> values = Peek(queue, held.buffer, 0, BytesOf(held.buffer), waits, list);
        before.numbers["values " + name] = {values.begin(), values.end()};
        before.numbers["buffer " + name] = Id(held.buffer);
        before.numbers["bytes " + name] = Count(BytesOf(held.buffer));
    }
    probe->TellWithSettings(before);

    if (launch.ItemCount() > mostProbedItems)
        probe->Stop("clEnqueueNDRangeKernel",
                    fmt::format("the launch has {} work-items, which is far too many.", launch.Text(launch.items)));

    const cl_int status =
        recordedCalls.clEnqueueNDRangeKernel(queue, handle, axes, offset, items, group, waits, list, event);
    Event after = {Event::Launched};
    for (const auto& [name, held] : arguments) {
        if (held.buffer == nullptr)
            continue;
        std::vector<float> values = Peek(queue, held.buffer, 0, BytesOf(held.buffer));
        SpoilUnwritten(queue, held.buffer, values);
        after.numbers["values " + name] = {values.begin(), values.end()};
    }
    probe->Tell(after);
    return status;
}

} // namespace

void ProbeCalls(Probe& listening) {
    probe = &listening;
    recordedCalls = trace::RecordCalls(Detours(), *new trace::Record{});
    // So no hook below has a failed call to deal with.
    trace::tracker->findings.listener = [](const trace::Finding& finding) {
        if (finding.severity == trace::Severity::Error &&
            (finding.kind == "call-failed" || finding.kind == "released-buffer" || finding.kind == "argument-type" ||
             finding.kind == "out-of-bounds"))
            probe->Stop(finding.call, finding.message, finding.kind);
        probe->Tell({Event::Finds,
                     {{"early", {1}}},
                     {{"kind", finding.kind}, {"call", finding.call}, {"message", finding.message}}});
    };

    trace::Calls& calls = Detours() = recordedCalls;
    calls.clFinish = [](auto queue) { return DeliverReads(recordedCalls.clFinish(queue)); };
    calls.clWaitForEvents = [](auto... arguments) { return DeliverReads(recordedCalls.clWaitForEvents(arguments...)); };
    calls.clGetEventInfo = [](auto... arguments) { return DeliverReads(recordedCalls.clGetEventInfo(arguments...)); };
    calls.clSetEventCallback = [](auto... arguments) {
        return DeliverReads(CL_SUCCESS, true), recordedCalls.clSetEventCallback(arguments...);
    };
    calls.clSetKernelArg = ProbeArgument;
    calls.clEnqueueNDRangeKernel = ProbeLaunch;
    calls.clCreateBuffer = [](cl_context context, cl_mem_flags flags, std::size_t bytes, void* host, cl_int* status) {
        probe->CheckMemory("clCreateBuffer", host, bytes);
        cl_mem buffer = recordedCalls.clCreateBuffer(context, flags, bytes, host, status);
        probe->Tell({Event::Creates, {{"bytes", Count(bytes)}}});
        if (host != nullptr)
            TellOfUpload(CL_SUCCESS, buffer, 0, bytes);
        return buffer;
    };
    calls.clEnqueueWriteBuffer = [](auto queue, cl_mem buffer, cl_bool blocking, std::size_t offset, std::size_t bytes,
                                    auto host, auto... rest) {
        CheckTransfer("clEnqueueWriteBuffer", buffer, bytes, host);
        DeliverReads(CL_SUCCESS, true); // it may pass on what was read
        return TellOfUpload(recordedCalls.clEnqueueWriteBuffer(queue, buffer, blocking, offset, bytes, host, rest...),
                            buffer, offset, bytes);
    };
    calls.clEnqueueFillBuffer = [](auto queue, cl_mem buffer, auto pattern, std::size_t size, std::size_t offset,
                                   std::size_t bytes, auto... rest) {
        return TellOfUpload(recordedCalls.clEnqueueFillBuffer(queue, buffer, pattern, size, offset, bytes, rest...),
                            buffer, offset, bytes);
    };
    calls.clEnqueueCopyBuffer = [](auto queue, cl_mem from, cl_mem to, std::size_t start, std::size_t offset,
                                   std::size_t bytes, auto... rest) {
        return TellOfUpload(recordedCalls.clEnqueueCopyBuffer(queue, from, to, start, offset, bytes, rest...), to,
                            offset, bytes);
    };
    calls.clEnqueueReadBuffer = [](auto queue, cl_mem buffer, cl_bool blocking, std::size_t offset, std::size_t bytes,
                                   auto host, auto... rest) {
        CheckTransfer("clEnqueueReadBuffer", buffer, bytes, host);
        if (blocking != CL_FALSE)
            DeliverReads(CL_SUCCESS, true);
        const cl_int status = recordedCalls.clEnqueueReadBuffer(queue, buffer, blocking, offset, bytes, host, rest...);
        TellOfDownload(queue, buffer, offset, bytes, host); // which waits
        if (blocking == CL_FALSE && trace::Locked([&] { return trace::tracker->pending.IsReadingInto(host, bytes); }))
            HoldBack(host, bytes);
        return status;
    };
    calls.clEnqueueMapBuffer = [](auto queue, cl_mem buffer, cl_bool blocking, cl_map_flags flags, std::size_t offset,
                                  std::size_t bytes, auto... rest) {
        void* host = recordedCalls.clEnqueueMapBuffer(queue, buffer, blocking, flags, offset, bytes, rest...);
        DeliverReads(CL_SUCCESS);
        if ((flags & CL_MAP_READ) != 0)
            TellOfDownload(queue, buffer, offset, bytes, nullptr);
        if (flags != CL_MAP_READ)
            TellOfUpload(CL_SUCCESS, buffer, offset, bytes);
        return host;
    };
}

} // namespace gpgpu
