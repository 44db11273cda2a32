#include "trace/LaunchRules.h"

#include "trace/DataFlow.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace gpgpu::trace {
namespace {

constexpr const char* launchCall = "clEnqueueNDRangeKernel";
constexpr int mostInspections = 4; // of one kernel
constexpr std::size_t mostKernels = 1000;

bool MayWrite(const Argument& argument) {
    return argument.buffer && !argument.isConst;
}

/// Nothing that was seen has written all of it.
bool IsFresh(const Buffer& buffer) {
    return buffer.filling != 0 && !buffer.opaque && !buffer.kernelMayHaveWritten &&
           !buffer.uploaded.Covers(0, buffer.bytes);
}

std::size_t UploadedWords(const Buffer& buffer) {
    return (buffer.uploaded.OnlyPrefix() + 3) / 4;
}

/// Whether this is a small launch with a few more work-items than an argument counts, and the buffer is for that count.
bool IsRoundedUp(const Buffer& buffer, const Kernel& kernel, const Launch& launch) {
    const std::size_t items = launch.ItemCount();
    return launch.axes == 1 && items <= 1 << 16 &&
           std::any_of(kernel.arguments.begin(), kernel.arguments.end(), [&](const Argument& argument) {
               const auto count = static_cast<std::size_t>(argument.whole.value_or(0));
               return count > 1 && count < items && items < count + launch.GroupSize() && buffer.bytes % count == 0 &&
                      buffer.bytes / count >= std::max<std::size_t>(buffer.type.bytes, 2) && buffer.bytes / count <= 16;
           });
}

/// Whether all that lies behind the uploaded start is still the filling.
bool RestIsUnwritten(const Buffer& buffer, const Words& words) {
    const std::size_t first = UploadedWords(buffer);
    return IsFresh(buffer) && first < words.size() &&
           std::all_of(words.begin() + static_cast<std::ptrdiff_t>(first), words.end(),
                       [&](std::uint32_t word) { return word == buffer.filling; });
}

} // namespace

void LaunchRules::BlameAccess(const Buffer& buffer, const char* deed, const char* flag, const char* cure) {
    findings.Report(buffer.Name(),
                    {"wrong-access", Severity::Error, launchCall,
                     fmt::format("the kernel {} {}, which was created with {}. The flag says what kernels may do, and "
                                 "not what the host does: use {} or "
                                 "CL_MEM_READ_WRITE. If the flag is as meant, look at the order of the arguments.",
                                 deed, buffer.Name(), flag, cure)});
}

void LaunchRules::JudgeArgument(const Kernel& kernel, const Launch& launch, std::size_t index) {
    const Argument& argument = kernel.arguments[index];
    if (argument.space == Argument::Local && argument.type.bytes >= 4 && argument.bytes == launch.GroupSize() &&
        argument.bytes >= 16)
        findings.Report(kernel.NameOf(index),
                        {"short-transfer", Severity::Warning, "clSetKernelArg",
                         fmt::format("{} gets {} bytes of local memory, which is room for {} elements, in groups of {} "
                                     "work-items. If each needs one, "
                                     "multiply the size by that of a {}.",
                                     kernel.NameOf(index), argument.bytes, argument.bytes / argument.type.bytes,
                                     argument.bytes, argument.type.name)});
    if (!argument.buffer)
        return;
    Buffer& buffer = *argument.buffer;
    if (buffer.released && !buffer.opaque) {
        findings.Report(kernel.NameOf(index), {"released-buffer", Severity::Error, launchCall,
                                               fmt::format("the buffer that was set as {} is released before the "
                                                           "launch. A kernel does not keep its arguments alive: hold "
                                                           "the buffer in a variable, and release it afterwards.",
                                                           kernel.NameOf(index))});
    } else if (buffer.access == Buffer::WriteOnly && argument.isConst) {
        findings.Report(kernel.NameOf(index),
                        {"wrong-access", Severity::Error, launchCall,
                         fmt::format("{} is an input, and its buffer was created with CL_MEM_WRITE_ONLY. The flag says "
                                     "what kernels may do, and not what the "
                                     "host does: use CL_MEM_READ_ONLY or CL_MEM_READ_WRITE. If the flag is as meant, "
                                     "look at the order of the arguments.",
                                     kernel.NameOf(index))});
        buffer.blamed = true;
    }
}

bool LaunchRules::Launching(const Kernel& kernel, const Launch& launch) {
    bool doubt = false;
    bool readable = true;
    std::size_t bytes = 0;
    for (std::size_t i = 0; i < kernel.arguments.size(); i++) {
        JudgeArgument(kernel, launch, i);
        const Argument& argument = kernel.arguments[i];
        if (!argument.buffer)
            continue;
        Buffer& buffer = *argument.buffer;
        const bool firstUse = buffer.kernel.empty();
        // A buffer goes by the name under which it is written, if it is.
        if (firstUse || (MayWrite(argument) && (buffer.kernel != kernel.name || !buffer.kernelMayHaveWritten))) {
            buffer.kernel = kernel.name;
            buffer.argument = argument.name.empty() ? fmt::format("argument {}", i) : '`' + argument.name + '`';
            buffer.type = argument.type;
        }
        if (MayWrite(argument)) {
            buffer.items = launch.ItemCount();
            buffer.itemsWereGrouped = launch.group.has_value();
        }
        doubt |= IsFresh(buffer) ||
                 (firstUse && (buffer.access == Buffer::WriteOnly || !SuspectSizes(kernel, launch).empty()));
        doubt |= MayWrite(argument) && !buffer.kernelsLeaveItAlone &&
                 (buffer.access == Buffer::ReadOnly || buffer.sameUploads > 0);
        readable &= !buffer.released && !buffer.opaque;
        bytes += buffer.bytes;
    }
    if (!doubt || !readable || bytes > mostInspectedBytes || inspectionsOf.size() > mostKernels ||
        inspectionsOf[kernel.name] >= mostInspections)
        return false;
    inspectionsOf[kernel.name]++;
    return true;
}

void LaunchRules::Launched(const Kernel& kernel) {
    for (const Argument& argument : kernel.arguments) {
        if (!MayWrite(argument))
            continue;
        argument.buffer->kernelMayHaveWritten = true;
        argument.buffer->changes += argument.buffer->kernelsLeaveItAlone ? 0 : 1;
    }
}

void LaunchRules::Excuse(const Kernel& kernel) {
    for (const Argument& argument : kernel.arguments)
        if (argument.buffer)
            argument.buffer->opaque = true;
}

std::map<Buffer*, std::size_t> LaunchRules::SuspectSizes(const Kernel& kernel, const Launch& launch) {
    const std::size_t items = launch.ItemCount();
    std::map<Buffer*, std::size_t> wanted;
    for (const Argument& argument : kernel.arguments) {
        if (argument.buffer && IsRoundedUp(*argument.buffer, kernel, launch) &&
            argument.buffer->bytes <= mostInspectedBytes / 4)
            wanted[argument.buffer.get()] = argument.buffer->bytes / 2 + 4 * launch.GroupSize();

        if (!argument.buffer || argument.type.bytes < 2 || argument.buffer->bytes / argument.type.bytes >= items)
            continue;
        const std::size_t bytes = argument.buffer->bytes;
        const bool isCount =
            bytes == items || std::any_of(kernel.arguments.begin(), kernel.arguments.end(), [&](const Argument& other) {
                return other.whole == static_cast<std::int64_t>(bytes);
            });
        const bool isSizeOf = (bytes == sizeof(void*) && argument.type.bytes < bytes) || bytes == 3 * sizeof(void*);
        const std::size_t room = isCount    ? std::max(items, bytes) * argument.type.bytes
                                 : isSizeOf ? items * argument.type.bytes
                                            : 0;
        if (room > 0 && room <= mostInspectedBytes / 4)
            wanted[argument.buffer.get()] = room / 4 + 1;
    }
    return wanted;
}

void LaunchRules::ReportOverrun(const Kernel& kernel, const Launch& launch, const Doubt& overrun, std::size_t words) {
    const Buffer& buffer = *overrun.buffer;
    Excuse(kernel);
    if (IsRoundedUp(buffer, kernel, launch))
        return findings.Report(kernel.name, {"out-of-bounds", Severity::Error, launchCall,
                                             fmt::format("the launch is rounded up to {} work-items, and the extra "
                                                         "ones go past the end of {}. Guard the kernel: a work-item "
                                                         "whose id is not below the count must do nothing.",
                                                         launch.ItemCount(), buffer.Name())});

    const bool isSizeOf =
        buffer.bytes != launch.ItemCount() && (buffer.bytes == sizeof(void*) || buffer.bytes == 3 * sizeof(void*));
    findings.Report(
        kernel.name,
        {"short-transfer", Severity::Error, "clCreateBuffer",
         fmt::format(
             "{} has {} bytes, which is room for {} elements, and the launch of {} work-items goes past its end. {}.",
             buffer.Name(), buffer.bytes, buffer.bytes / std::max<std::size_t>(buffer.type.bytes, 1),
             launch.ItemCount(),
             ExplainSizeSlip(buffer.bytes,
                             isSizeOf ? std::max(4 * words, 4 * buffer.bytes) + 1 : buffer.bytes * buffer.type.bytes,
                             buffer.type))});
}

void LaunchRules::BlameInput(Buffer& buffer, const std::string& evidence) {
    const std::size_t prefix = buffer.uploaded.OnlyPrefix();
    const std::string slip = ExplainSizeSlip(prefix, buffer.bytes, buffer.type);
    const std::string part =
        fmt::format("only the first {} of the {} bytes in {} were uploaded", prefix, buffer.bytes, buffer.Name());
    buffer.blamed = true;
    if (prefix > 0)
        findings.Report(
            buffer.Name(),
            {"short-transfer", Severity::Error, "clEnqueueWriteBuffer",
             slip.empty()
                 ? part + ", and the kernel computes with the rest too. Upload all of it: the size is in bytes."
                 : fmt::format("{}. {}.", part, slip)});
    else
        findings.Report(buffer.Name(), {"never-uploaded", Severity::Error, launchCall,
                                        fmt::format("nothing has written to {}, and {}. A new buffer does not hold "
                                                    "zeros: before the launch, write to it, fill it, or "
                                                    "create it with CL_MEM_COPY_HOST_PTR.",
                                                    buffer.Name(), evidence)});
}

std::vector<Doubt> LaunchRules::JudgeInputs(const Kernel& kernel, const Launch& launch, const Contents& before) {
    std::vector<Doubt> doubts;
    for (const Argument& argument : kernel.arguments) {
        Buffer* buffer = argument.buffer.get();
        if (buffer == nullptr || buffer->blamed || buffer->opaque ||
            std::any_of(doubts.begin(), doubts.end(), [&](const Doubt& doubt) { return doubt.buffer == buffer; }))
            continue;
        if (!RestIsUnwritten(*buffer, before.at(buffer))) {
            if (buffer->access == Buffer::WriteOnly)
                doubts.push_back({buffer, 0});
            continue;
        }
        doubts.push_back({buffer, UploadedWords(*buffer)});
        // A short start in a buffer that the kernel may write can be a header, such as a counter before a list.
        const std::size_t prefix = buffer->uploaded.OnlyPrefix();
        const bool slipped = !ExplainSizeSlip(prefix, buffer->bytes, buffer->type).empty() &&
                             launch.ItemCount() * std::max<std::size_t>(buffer->type.bytes, 1) >= 2 * prefix &&
                             (argument.isConst || buffer->access == Buffer::ReadOnly || prefix > 3 * sizeof(void*));
        if (slipped || (prefix == 0 && argument.isConst))
            BlameInput(*buffer, "the kernel takes it as an input");
    }
    return doubts;
}

void LaunchRules::JudgeEffects(const Kernel& kernel, const Contents& before, const Contents& after,
                               const std::vector<Doubt>& doubts, const std::optional<std::vector<Doubt>>& used) {
    for (const Doubt& doubt : doubts) {
        Buffer& buffer = *doubt.buffer;
        const bool isUsed = used && std::any_of(used->begin(), used->end(),
                                                [&](const Doubt& other) { return other.buffer == &buffer; });
        const bool leftAlone = before.at(&buffer) == after.at(&buffer);
        if (used && !isUsed && std::exchange(buffer.blamed, false)) { // an input that this launch has no need of
            findings.Withdraw("never-uploaded", buffer.Name());
            findings.Withdraw("short-transfer", buffer.Name());
        } else if (isUsed && !RestIsUnwritten(buffer, before.at(&buffer))) {
            BlameAccess(buffer, "reads from", "CL_MEM_WRITE_ONLY", "CL_MEM_READ_ONLY");
        } else if (isUsed && !buffer.blamed) {
            BlameInput(buffer, leftAlone && buffer.access != Buffer::WriteOnly
                                   ? "the kernel's results depend on what it holds"
                                   : "the kernel builds on what it holds, as += does");
        } else if (!used && !buffer.blamed && leftAlone && buffer.access == Buffer::ReadOnly &&
                   buffer.uploaded.Empty()) {
            BlameInput(buffer, "it is read-only, so no kernel can");
        }
    }
    const bool explained = std::any_of(kernel.arguments.begin(), kernel.arguments.end(), [](const Argument& argument) {
        return argument.buffer && argument.buffer->blamed;
    });
    for (const auto& [buffer, words] : after) {
        buffer->kernelsLeaveItAlone = words == before.at(buffer);
        buffer->endIsUnwritten = !words.empty() && words.back() == buffer->filling;
        buffer->blamed |= explained && !buffer->kernelsLeaveItAlone;
        if (!buffer->kernelsLeaveItAlone && buffer->access == Buffer::ReadOnly)
            BlameAccess(*buffer, "writes to", "CL_MEM_READ_ONLY", "CL_MEM_WRITE_ONLY");
    }
}

} // namespace gpgpu::trace
