// The recorder's part for programs, kernels and their arguments.
#include "trace/Recorder.h"

#include "base/Strings.h"
#include "platform/Platform.h"
#include "trace/ArgumentTypes.h"
#include "trace/FailedCalls.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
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
    return HashOf(std::as_bytes(std::span(text.data(), text.size())));
}

bool Mentions(std::string_view text, std::initializer_list<const char*> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](const char* word) { return text.find(word) != std::string_view::npos; });
}

cl_program CreateProgram(cl_context context, cl_uint count, const char** texts, const std::size_t* lengths,
                         cl_int* callersStatus) {
    cl_int status = CL_SUCCESS;
    cl_program program = tracker->driver.clCreateProgramWithSource(context, count, texts, lengths, &status);
    if (Succeeded("clCreateProgramWithSource", status, callersStatus)) {
        const auto source = Ask<std::string>(tracker->driver.clGetProgramInfo, program, CL_PROGRAM_SOURCE);
        const std::uint64_t hash = HashOfText(source);
        const bool repeatable = !source.empty() && !Mentions(source, {"printf", "include"});
        Locked([&] {
            tracker->Add(program, {.kind = ObjectKind::Program, .sourceHash = hash, .repeatable = repeatable},
                         std::to_string(hash));
        });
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
            // From OpenCL C 2.0 on, a program can have variables that outlast a launch.
            object->repeatable &= !Mentions(own, {"printf", "include", "=CL2", "=CL3", "=CLC"});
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
    const auto name = Ask<std::string>(ask, kernel, index, CL_KERNEL_ARG_NAME);
    return {name.starts_with("_cl_") ? name.substr(4) : name, // PoCL renames what is also a built-in function

            space == CL_KERNEL_ARG_ADDRESS_PRIVATE ? Argument::Private
            : space == CL_KERNEL_ARG_ADDRESS_LOCAL ? Argument::Local
                                                   : Argument::Global,
            Type(Ask<std::string>(ask, kernel, index, CL_KERNEL_ARG_TYPE_NAME)),
            space == CL_KERNEL_ARG_ADDRESS_CONSTANT || (qualifiers & CL_KERNEL_ARG_TYPE_CONST) != 0};
}

/// Drivers take any eight bytes for a buffer, and crash on them sooner or later. So this comes before the call.
void CheckIsBuffer(cl_kernel handle, const Kernel& kernel, cl_uint index, const void* value) {
    void* const* object = nullptr;
    std::memcpy(&object, value, sizeof object);
    const std::lock_guard lock(tracker->mutex);
    // Every object starts with its driver's table of functions.
    if (object == nullptr || tracker->Find(object) != nullptr || tracker->hasUnknownBuffers ||
        (platform::IsMapped(object, sizeof object) && *object == *reinterpret_cast<void**>(handle)))
        return;
    tracker->findings.Report(kernel.NameOf(index),
                             {"argument-type", Severity::Error, "clSetKernelArg",
                              fmt::format("{} takes a buffer, and is given something else. A kernel cannot use the "
                                          "host's own array: create a buffer, upload "
                                          "to it, and pass that. Look at the order of the arguments too.",
                                          kernel.NameOf(index))});
}

cl_int SetArgument(cl_kernel handle, cl_uint index, std::size_t bytes, const void* value) {
    const std::shared_ptr<Kernel> kernel = KernelOf(handle);
    if (kernel && index < kernel->arguments.size() && kernel->arguments[index].space == Argument::Global &&
        bytes == sizeof(cl_mem) && value != nullptr)
        CheckIsBuffer(handle, *kernel, index, value);
    const cl_int status = tracker->driver.clSetKernelArg(handle, index, bytes, value);
    if (!kernel || (status == CL_SUCCESS && index >= kernel->arguments.size()))
        return Checked("clSetKernelArg", status);

    const std::lock_guard lock(tracker->mutex);
    if (status != CL_SUCCESS) {
        if (index < kernel->arguments.size())
            kernel->arguments[index].isSet = true; // so that the launch is not blamed for it again
        tracker->Fail("clSetKernelArg", status, kernel->NameOf(index),
                      ExplainArgument(status, *kernel, index, bytes, value != nullptr));
        return status;
    }
    Argument& argument = kernel->arguments[index];
    const std::span bits(static_cast<const std::byte*>(value), value != nullptr ? bytes : 0);
    argument.isSet = true;
    argument.bytes = bytes;
    argument.buffer = nullptr;
    if (argument.space == Argument::Private) {
        argument.value.assign(bits.begin(), bits.end());
        argument.whole = WholeValue(argument.type, bits);
        if (const auto finding = JudgeArgumentType(*kernel, index, bits))
            tracker->findings.Report(kernel->NameOf(index), *finding);
    } else if (const void* buffer = nullptr; bits.size() == sizeof buffer) {
        std::memcpy(&buffer, value, sizeof buffer);
        argument.buffer = tracker->BufferOf(buffer);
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
    const auto program = Ask<cl_program>(driver.clGetKernelInfo, handle, CL_KERNEL_PROGRAM);
    const auto references = Ask<cl_uint>(driver.clGetKernelInfo, handle, CL_KERNEL_REFERENCE_COUNT);
    Locked([&] {
        kernel->repeatable = tracker->Find(program) != nullptr && tracker->Find(program)->repeatable;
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
}

} // namespace gpgpu::trace
