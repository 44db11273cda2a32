// The recorder's part for programs, kernels, their arguments and their launches.
#include "trace/Recorder.h"

#include "base/Strings.h"
#include "trace/ArgumentTypes.h"
#include "trace/FailedCalls.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::trace {
namespace {

std::uint64_t HashOfText(std::string_view text) {
    return HashOf(std::as_bytes(std::span(text)));
}

cl_program CreateProgram(cl_context context, cl_uint count, const char** texts, const std::size_t* lengths,
                         cl_int* callersStatus) {
    cl_int status = CL_SUCCESS;
    cl_program program = tracker->driver.clCreateProgramWithSource(context, count, texts, lengths, &status);
    if (Succeeded("clCreateProgramWithSource", status, callersStatus)) {
        const std::uint64_t hash =
            HashOfText(Ask<std::string>(tracker->driver.clGetProgramInfo, program, CL_PROGRAM_SOURCE));
        Locked([&] { tracker->Add(program, {.kind = ObjectKind::Program, .sourceHash = hash}, std::to_string(hash)); });
    }
    return program;
}

cl_int BuildProgram(cl_program program, cl_uint count, const cl_device_id* devices, const char* options,
                    void(CL_CALLBACK* notify)(cl_program, void*), void* data) {
    const TimedCall call("clBuildProgram");
    const std::string own = options != nullptr ? options : "";
    const bool fromSource = Locked([&] {
        Tracker::Object* object = tracker->Find(program);
        if (object != nullptr) {
            object->options = own;
            tracker->habits.Built(object->sourceHash + 3 * HashOfText(own) +
                                  5 * HashOf(std::as_bytes(std::span(devices, devices != nullptr ? count : 0))));
        }
        return object != nullptr;
    });
    const cl_int status = tracker->driver.clBuildProgram(
        program, count, devices, fromSource ? (own + " -cl-kernel-arg-info").c_str() : options, notify, data);
    Locked([&] { call.End(Activity::Build, "program"); });
    ReportBuild(call.call, program, status);
    return status;
}

cl_int GetBuildInfo(cl_program program, cl_device_id device, cl_program_build_info what, std::size_t room, void* answer,
                    std::size_t* size) {
    const auto options = Locked([&] {
        const Tracker::Object* object = tracker->Find(program);
        return object != nullptr && what == CL_PROGRAM_BUILD_OPTIONS ? object->options : std::nullopt;
    });
    return Checked("clGetProgramBuildInfo",
                   options ? Answer(options->c_str(), options->size() + 1, room, answer, size)
                           : tracker->driver.clGetProgramBuildInfo(program, device, what, room, answer, size));
}

cl_kernel CreateKernel(cl_program program, const char* name, cl_int* callersStatus) {
    cl_int status = CL_SUCCESS;
    cl_kernel kernel = tracker->driver.clCreateKernel(program, name, &status);
    if (callersStatus != nullptr)
        *callersStatus = status;
    if (status == CL_SUCCESS) {
        KernelOf(kernel);
        return kernel;
    }
    std::vector<std::string> names;
    const std::string joined = status == CL_INVALID_KERNEL_NAME ? Ask<std::string>(tracker->driver.clGetProgramInfo,
                                                                                   program, CL_PROGRAM_KERNEL_NAMES)
                                                                : "";
    for (const std::string_view known : Split(joined, ';'))
        if (!known.empty())
            names.emplace_back(known);
    const std::string wanted = name != nullptr ? name : "";
    Locked([&] { tracker->Fail("clCreateKernel", status, wanted, ExplainKernelName(status, wanted, names)); });
    return kernel;
}

Argument AskAboutArgument(cl_kernel kernel, cl_uint index) {
    const auto ask = tracker->driver.clGetKernelArgInfo;
    const auto space = Ask<cl_kernel_arg_address_qualifier>(ask, kernel, index, CL_KERNEL_ARG_ADDRESS_QUALIFIER);
    if (space == 0)
        return {};
    const auto qualifiers = Ask<cl_kernel_arg_type_qualifier>(ask, kernel, index, CL_KERNEL_ARG_TYPE_QUALIFIER);
    return {Ask<std::string>(ask, kernel, index, CL_KERNEL_ARG_NAME),
            space == CL_KERNEL_ARG_ADDRESS_PRIVATE ? Argument::Private
            : space == CL_KERNEL_ARG_ADDRESS_LOCAL ? Argument::Local
                                                   : Argument::Global,
            Type(Ask<std::string>(ask, kernel, index, CL_KERNEL_ARG_TYPE_NAME)),
            space == CL_KERNEL_ARG_ADDRESS_CONSTANT || (qualifiers & CL_KERNEL_ARG_TYPE_CONST) != 0};
}

cl_int SetArgument(cl_kernel handle, cl_uint index, std::size_t bytes, const void* value) {
    const cl_int status = tracker->driver.clSetKernelArg(handle, index, bytes, value);
    const std::shared_ptr<Kernel> kernel = status != CL_INVALID_KERNEL ? KernelOf(handle) : nullptr;
    if (!kernel || (status == CL_SUCCESS && index >= kernel->arguments.size()))
        return Checked("clSetKernelArg", status);

    const std::lock_guard lock(tracker->mutex);
    if (status != CL_SUCCESS) {
        tracker->Fail("clSetKernelArg", status, kernel->NameOf(index),
                      ExplainArgument(status, *kernel, index, bytes, value != nullptr));
        return status;
    }
    Argument& argument = kernel->arguments[index];
    const std::span bits(static_cast<const std::byte*>(value), value != nullptr ? bytes : 0);
    argument.isSet = true;
    argument.buffer = nullptr;
    if (argument.space == Argument::Private) {
        argument.whole = WholeValue(argument.type, bits);
        if (const auto finding = JudgeArgumentType(*kernel, index, bits))
            tracker->findings.Report(kernel->NameOf(index), *finding);
    } else if (const void* buffer = nullptr; bits.size() == sizeof buffer) {
        std::memcpy(&buffer, value, sizeof buffer);
        argument.buffer = tracker->BufferOf(buffer);
    }
    return status;
}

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
        DataFlow::Excuse(kernel);
        tracker->Fail("clEnqueueNDRangeKernel", status, kernel.name, ExplainLaunch(status, kernel, launch, limits));
    });
}

/// Reads the buffers once `list` is done. If one cannot be read, as when its flags forbid that, none is inspected.
void Inspect(cl_command_queue queue, std::span<const cl_event> list, std::vector<Inspection>& inspections,
             const Kernel& kernel, std::vector<std::uint32_t> Inspection::*contents) {
    const TimedCall call("clEnqueueNDRangeKernel");
    for (Inspection& inspection : inspections) {
        const Buffer& buffer = *kernel.arguments[inspection.argument].buffer;
        std::vector<std::uint32_t>& words = inspection.*contents;
        words.resize(buffer.bytes / 4);
        if (!words.empty() &&
            tracker->driver.clEnqueueReadBuffer(queue, static_cast<cl_mem>(buffer.handle), CL_TRUE, 0, 4 * words.size(),
                                                words.data(), static_cast<cl_uint>(list.size()),
                                                list.empty() ? nullptr : list.data(), nullptr) != CL_SUCCESS)
            return inspections.clear();
    }
    Locked([&] { call.End(Activity::Inspect, kernel.name); });
}

cl_int LaunchKernel(cl_command_queue queue, cl_kernel handle, cl_uint axes, const std::size_t* offset,
                    const std::size_t* items, const std::size_t* group, cl_uint waits, const cl_event* list,
                    cl_event* event) {
    const Launch launch = Launch::From(axes, offset, items, group);
    const std::shared_ptr<Kernel> kernel = KernelOf(handle);
    std::vector<Inspection> inspections;
    std::optional<Kernel> inspected; // as it is now, whatever other threads do to it
    if (kernel)
        Locked([&] {
            tracker->record.lastKernel.Set(kernel->name);
            inspections = tracker->flow.Launching(*kernel, launch);
            if (!inspections.empty() && !tracker->hasUserEvents && (list != nullptr || waits == 0))
                inspected = *kernel;
        });
    if (inspected) {
        Inspect(queue, {list, waits}, inspections, *inspected, &Inspection::before);
        Locked([&] { tracker->flow.JudgeInputs(*inspected, launch, inspections); });
    }

    Command command("clEnqueueNDRangeKernel", queue, false, waits, event);
    const cl_int status =
        tracker->driver.clEnqueueNDRangeKernel(queue, handle, axes, offset, items, group, waits, list, &command.event);
    if (status != CL_SUCCESS) {
        if (kernel)
            ReportLaunch(queue, handle, *kernel, launch, status);
        else
            Checked(command.call, status);
        return status;
    }
    if (inspected)
        tracker->driver.clRetainEvent(command.event);
    command.Sent(Activity::Launch, kernel ? std::string_view(kernel->name) : "kernel", 0, [&] {
        tracker->habits.Launched();
        if (kernel && !inspected)
            DataFlow::Launched(*kernel);
    });
    if (inspected) {
        Inspect(queue, {&command.event, 1}, inspections, *inspected, &Inspection::after);
        tracker->driver.clReleaseEvent(command.event);
        Locked([&] {
            tracker->flow.JudgeEffects(*inspected, inspections);
            DataFlow::Launched(*inspected);
        });
    }
    return status;
}

} // namespace

/// A kernel can also come from clCreateKernelsInProgram or a clone, so it is asked about when it is first seen.
std::shared_ptr<Kernel> KernelOf(cl_kernel handle) {
    std::shared_ptr<Kernel> kernel = Locked([&] {
        const Tracker::Object* object = tracker->Find(handle);
        return object != nullptr ? object->kernel : nullptr;
    });
    if (kernel || handle == nullptr)
        return kernel;
    const Calls& driver = tracker->driver;
    kernel =
        std::make_shared<Kernel>(Kernel{Ask<std::string>(driver.clGetKernelInfo, handle, CL_KERNEL_FUNCTION_NAME)});
    if (kernel->name.empty())
        return nullptr;
    const auto count = Ask<cl_uint>(driver.clGetKernelInfo, handle, CL_KERNEL_NUM_ARGS);
    for (cl_uint i = 0; i < count; i++)
        kernel->arguments.push_back(AskAboutArgument(handle, i));
    const auto references = Ask<cl_uint>(driver.clGetKernelInfo, handle, CL_KERNEL_REFERENCE_COUNT);
    Locked([&] {
        tracker->Add(handle, {.kind = ObjectKind::Kernel, .kernel = kernel, .references = std::max(references, 1U)},
                     "called " + kernel->name);
    });
    return kernel;
}

void ReportBuild(const char* call, cl_program program, cl_int status) {
    if (status == CL_SUCCESS)
        return;
    const Calls& driver = tracker->driver;
    std::string log;
    if (program != nullptr && status != CL_INVALID_PROGRAM)
        for (cl_device_id device : Ask<std::vector<cl_device_id>>(driver.clGetProgramInfo, program, CL_PROGRAM_DEVICES))
            if (log.empty())
                log = Trim(Ask<std::string>(driver.clGetProgramBuildInfo, program, device, CL_PROGRAM_BUILD_LOG));
    const char* what = status == CL_INVALID_BUILD_OPTIONS ? "the compiler does not know one of the build's options"
                                                          : "the kernel's source does not build";
    Locked([&] {
        tracker->Fail(call, status, "",
                      log.empty() ? "" : fmt::format("{}. Start with the first error in its log.\n{}", what, log));
    });
}

void FollowKernels(Calls& calls) {
    calls.clCreateProgramWithSource = CreateProgram;
    calls.clBuildProgram = BuildProgram;
    calls.clGetProgramBuildInfo = GetBuildInfo;
    calls.clCreateKernel = CreateKernel;
    calls.clSetKernelArg = SetArgument;
    calls.clEnqueueNDRangeKernel = LaunchKernel;
}

} // namespace gpgpu::trace
