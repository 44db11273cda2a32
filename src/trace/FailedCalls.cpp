#include "trace/FailedCalls.h"

#include "base/ErrorName.h"
#include "base/Strings.h"
#include "trace/Calls.h"

#include <fmt/format.h>

#include <algorithm>

namespace gpgpu::trace {
namespace {

std::string ExplainGroup(const Kernel& kernel, const Launch& launch, const LaunchLimits& limits) {
    if (limits.requiredGroup[0] != 0 && launch.group != limits.requiredGroup)
        return fmt::format("{} demands groups of {} with reqd_work_group_size, and the launch asks for {}.",
                           kernel.name, launch.Text(limits.requiredGroup),
                           launch.group ? launch.Text(*launch.group) : "none");
    if (!launch.group)
        return "";
    const Launch::Sizes& group = *launch.group;
    if (launch.GroupSize() == 0)
        return fmt::format("the groups for {} are {}. Give a size on every axis of the launch, or cl::NullRange to let "
                           "the driver choose.",
                           kernel.name, launch.Text(group));
    if (limits.largestGroup != 0 && launch.GroupSize() > limits.largestGroup)
        return fmt::format("a group of {} work-items{} is too large: {} can have {} on this device. The local size is "
                           "that of one group, and not the number of groups.",
                           launch.Text(group), launch.axes > 1 ? fmt::format(", which is {},", launch.GroupSize()) : "",
                           kernel.name, limits.largestGroup);
    Launch::Sizes rounded = launch.items;
    for (std::size_t axis = 0; axis < 3; axis++) {
        if (limits.longestSides[axis] != 0 && group[axis] > limits.longestSides[axis])
            return fmt::format("a group is {} long on axis {}, where this device allows {}.", group[axis], axis,
                               limits.longestSides[axis]);
        rounded[axis] = (launch.items[axis] + group[axis] - 1) / group[axis] * group[axis];
    }
    if (rounded == launch.items)
        return "";
    return fmt::format(
        "{} work-items do not divide into groups of {}; round up to {} and guard the kernel.{}",
        launch.Text(launch.items), launch.Text(group), launch.Text(rounded),
        launch.ItemCount() < launch.GroupSize() ? " The global size counts all work-items, and not the groups." : "");
}

std::string UsualCause(const std::string& call, int code) {
    switch (code) {
    case CL_DEVICE_NOT_FOUND:
        return "this platform has no device of the type that was asked for. Try the other platforms, or "
               "CL_DEVICE_TYPE_ALL; `gpgpu devices` lists what there is.";
    case CL_MEM_OBJECT_ALLOCATION_FAILURE:
        return "the device has no room for a buffer. Use smaller ones, or release those that are done.";
    case CL_OUT_OF_RESOURCES: return "the device ran short of something, or an earlier kernel went outside a buffer.";
    case CL_OUT_OF_HOST_MEMORY: return "the driver is out of memory.";
    case CL_PROFILING_INFO_NOT_AVAILABLE:
        return "the command has not finished, so it has no times yet. Wait for its event first.";
    case CL_MEM_COPY_OVERLAP:
        return "the copy's source and destination overlap in one buffer. Copy through a second one.";
    case CL_MISALIGNED_SUB_BUFFER_OFFSET:
        return "a sub-buffer must start at a multiple of the device's CL_DEVICE_MEM_BASE_ADDR_ALIGN bits.";
    case CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST: return "a command that this one waits for has failed.";
    case CL_INVALID_PLATFORM: return "the platform is not one that clGetPlatformIDs gave.";
    case CL_INVALID_DEVICE: return "the device was never set, or is not one of this context's.";
    case CL_INVALID_CONTEXT:
        return "the context was never set, or the queue, the buffers and the kernel are not all from the same one.";
    case CL_INVALID_COMMAND_QUEUE:
        return "the queue was never created or is released, or an earlier kernel has crashed the device.";
    case CL_INVALID_QUEUE_PROPERTIES: return "the device does not support the properties that were asked of the queue.";
    case CL_INVALID_MEM_OBJECT:
        return "the buffer was never created, or is released.  In C++, a cl::Buffer that is only declared is none yet.";
    case CL_INVALID_BUILD_OPTIONS: return "the compiler does not know one of the build's options.";
    case CL_INVALID_PROGRAM: return "the program was never created, or is released.";
    case CL_INVALID_PROGRAM_EXECUTABLE:
        return "the program has not been built for this device. Build it first, and look at the build's status.";
    case CL_INVALID_KERNEL:
        return "the kernel was never created, or is released.  In C++, a cl::Kernel that is only declared is none yet.";
    case CL_INVALID_EVENT:
    case CL_INVALID_EVENT_WAIT_LIST:
        return "an event was never filled in by a command or is released, or the list and its count disagree.";
    case CL_INVALID_OPERATION: return "the device does not support this, or not in the object's present state.";
    case CL_INVALID_VALUE:
        return call.ends_with("Info")
                   ? "the driver does not know this question, or there is too little room for its answer."
                   : "an argument is out of range, or a pointer that is needed is null.";
    default: return "the driver refused the call.";
    }
}

} // namespace

std::string ExplainLaunch(int code, const Kernel& kernel, const Launch& launch, const LaunchLimits& limits) {
    switch (code) {
    case CL_INVALID_KERNEL_ARGS: {
        std::vector<std::string> unset;
        for (std::size_t i = 0; i < kernel.arguments.size(); i++)
            if (!kernel.arguments[i].isSet)
                unset.push_back(kernel.arguments[i].name.empty()
                                    ? std::to_string(i)
                                    : fmt::format("{} (`{}`)", i, kernel.arguments[i].name));
        return unset.empty()
                   ? ""
                   : fmt::format("{} is launched without argument{} {}. All {} need a value, and they count from 0.",
                                 kernel.name, unset.size() > 1 ? "s" : "", Join(unset), kernel.arguments.size());
    }
    case CL_INVALID_WORK_DIMENSION:
        return fmt::format("the launch of {} has {} dimensions, and must have 1, 2 or 3. The order is offset, global "
                           "size, local size, and the global size cannot be cl::NullRange.",
                           kernel.name, launch.axes);
    case CL_INVALID_GLOBAL_WORK_SIZE:
        return fmt::format("the launch of {} has {} work-items.", kernel.name, launch.Text(launch.items));
    case CL_INVALID_WORK_GROUP_SIZE:
    case CL_INVALID_WORK_ITEM_SIZE: return ExplainGroup(kernel, launch, limits);
    case CL_OUT_OF_RESOURCES:
        return limits.localMemoryUsed > limits.localMemory
                   ? fmt::format("{} needs {} bytes of local memory, and the device has {}.", kernel.name,
                                 limits.localMemoryUsed, limits.localMemory)
                   : "";
    default: return "";
    }
}

std::string ExplainArgument(int code, const Kernel& kernel, std::size_t index, std::size_t bytes, bool hasValue) {
    if (index >= kernel.arguments.size())
        return fmt::format("{} has no argument {}: it has {}, and they count from 0.", kernel.name, index,
                           kernel.arguments.size());
    const Argument& argument = kernel.arguments[index];
    const std::string name = kernel.NameOf(index);
    if (argument.space == Argument::Local)
        return fmt::format(
            "{} is in local memory, so it takes a size in bytes and no value: cl::Local(bytes), or a null pointer.",
            name);
    if (argument.space == Argument::Global)
        return fmt::format("{} is a pointer, so it takes a buffer, and is given {}. Look at the order of the "
                           "arguments, and pass the cl::Buffer, or in C sizeof(cl_mem) and the cl_mem's address.",
                           name,
                           bytes == sizeof(cl_mem) ? "something else" : fmt::format("a value of {} bytes", bytes));
    if (!hasValue)
        return fmt::format("{} is given a null pointer in place of its value.", name);
    if (argument.type.bytes == 0 || argument.type.bytes == bytes)
        return code == CL_INVALID_ARG_SIZE
                   ? fmt::format("{} is given {} bytes, which is not the size of its type.", name, bytes)
                   : "";
    const char* usual = bytes != 8 || argument.type.bytes != 4 ? ""
                        : argument.type.name == "float"
                            ? " That is the size of a double, such as 0.05 without its f, or of a buffer."
                            : " That is the size of a size_t, such as a vector's size(), or of a buffer.";
    return fmt::format("{} is declared as {}, which has {} bytes, and is given {}.{} Pass a cl_{}, and look at the "
                       "order of the arguments.",
                       name, argument.type.name, argument.type.bytes, bytes, usual, argument.type.name);
}

std::string ExplainTransfer(int code, const Buffer& buffer, std::uint64_t flags, const Transfer& transfer) {
    if (code == CL_INVALID_OPERATION &&
        (flags & (CL_MEM_HOST_NO_ACCESS | CL_MEM_HOST_READ_ONLY | CL_MEM_HOST_WRITE_ONLY)) != 0)
        return fmt::format("{} was created with a CL_MEM_HOST_ flag that forbids the host to do this.", buffer.Name());
    if (code != CL_INVALID_VALUE)
        return "";
    if (transfer.bytes > buffer.bytes || transfer.offset > buffer.bytes - transfer.bytes) {
        std::string slip =
            ExplainSizeSlip(buffer.bytes, transfer.bytes, buffer.type.bytes > 0 ? buffer.type : Type("float"));
        slip = slip.empty() ? "Make the two sizes agree" : "The buffer was created too small. " + slip;
        return fmt::format("{} bytes{} do not fit in {}{}. {}.", transfer.bytes,
                           transfer.offset > 0 ? fmt::format(" from offset {}", transfer.offset) : "", buffer.Name(),
                           buffer.kernel.empty() ? "" : fmt::format(", which has {}", buffer.bytes), slip);
    }
    if (transfer.bytes == 0)
        return "the size is 0. The offset comes before the size, and a vector's size() is 0 until it is resized.";
    return transfer.host == nullptr ? "the host's pointer is null. That is what data() gives for an empty vector: give "
                                      "the vector its size first."
                                    : "";
}

std::string ExplainCreation(int code, std::uint64_t flags, std::size_t bytes, bool hasPointer,
                            std::uint64_t largestBuffer) {
    if (bytes == 0)
        return "a buffer cannot have 0 bytes. A vector's size() is 0 until it is resized, and the flags come before "
               "the size.";
    if (code == CL_INVALID_BUFFER_SIZE)
        return fmt::format("a buffer of {} bytes is too large: this device allows {} ({}).{}", bytes, largestBuffer,
                           DescribeBytes(static_cast<double>(largestBuffer)),
                           bytes >> 63 != 0 ? " Such a size comes from a negative number." : "");
    if (code == CL_INVALID_HOST_PTR)
        return hasPointer
                   ? "a host pointer is given, and no flag says what to do with it. Add CL_MEM_COPY_HOST_PTR to upload "
                     "its data."
                   : "the flags ask for the host's data, and its pointer is null, as data() is for an empty vector.";
    if (code == CL_INVALID_VALUE)
        return fmt::format("the flags {:#x} do not go together. Choose one of CL_MEM_READ_ONLY, CL_MEM_WRITE_ONLY and "
                           "CL_MEM_READ_WRITE, "
                           "and see that the flags come before the size.",
                           flags);
    return "";
}

std::string ExplainKernelName(int code, const std::string& name, const std::vector<std::string>& names) {
    if (code != CL_INVALID_KERNEL_NAME)
        return "";
    const std::string guess = DidYouMean(name, names);
    return fmt::format("the program has no kernel called '{}'{} Its kernels are: {}.", name,
                       guess.empty() ? "." : guess, names.empty() ? "none" : Join(names));
}

Finding FailedCall(const std::string& call, int code, const std::string& explanation) {
    std::string message = explanation.empty() ? UsualCause(call, code) : explanation;
    message.insert(std::min(message.find('\n'), message.size()), fmt::format(" ({})", ErrorName(code)));
    // Asking is how a program finds out what a driver knows.
    const bool question =
        call.ends_with("Info") && call != "clGetEventProfilingInfo" &&
        (code == CL_INVALID_VALUE || code == CL_KERNEL_ARG_INFO_NOT_AVAILABLE || code == CL_INVALID_OPERATION);
    return {"call-failed", question && explanation.empty() ? Severity::Advice : Severity::Error, call, message};
}

} // namespace gpgpu::trace
