#include "trace/DataFlow.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

namespace gpgpu::trace {
namespace {

constexpr const char* launchCall = "clEnqueueNDRangeKernel";
constexpr int mostInspections = 4; // of one kernel
constexpr std::size_t mostKernels = 1000;
constexpr int mostScans = 8; // of one buffer

bool MayWrite(const Argument& argument) {
    return argument.buffer && !argument.isConst;
}

/// Nothing that was seen has written all of it.
bool IsFresh(const Buffer& buffer) {
    return buffer.filling != 0 && !buffer.opaque && !buffer.kernelMayHaveWritten &&
           !buffer.uploaded.Covers(0, buffer.bytes);
}

/// Whether all that lies behind the uploaded start is still the filling.
bool RestIsUnwritten(const Buffer& buffer, const std::vector<std::uint32_t>& words) {
    const std::size_t first = (buffer.uploaded.OnlyPrefix() + 3) / 4;
    return IsFresh(buffer) && first < words.size() &&
           std::all_of(words.begin() + first, words.end(), [&](std::uint32_t word) { return word == buffer.filling; });
}

/// Whether what a launch wrote to `output` was plainly computed from `filling`.
bool ComesFrom(const Inspection& output, std::uint32_t filling) {
    constexpr std::uint32_t quietBit = 1 << 22;
    constexpr std::uint32_t signBit = 1U << 31;
    constexpr std::uint32_t reach = 1 << 20; // of the integers that may have been added
    std::size_t written = 0;
    std::size_t derived = 0;
    for (std::size_t i = 0; i < output.after.size(); i++) {
        const std::uint32_t word = output.after[i];
        if (word == output.before[i])
            continue;
        written++;
        derived += (word & ~signBit) == (filling | quietBit) || word - filling + reach < 2 * reach ? 1 : 0;
    }
    // Less may be padding that is computed and then ignored, or chance among random bits.
    return derived > 0 && derived >= written / 4;
}

struct Gaps {
    std::size_t bytes = 0;
    std::size_t first = 0; ///< an offset into the buffer
    bool atEndOnly = false;
};

Gaps FindFilling(const Buffer& buffer, const Transfer& transfer) {
    Gaps gaps;
    const std::size_t end = (transfer.offset + transfer.bytes) / 4 * 4;
    for (std::size_t at = (transfer.offset + 3) / 4 * 4; at < end; at += 4) {
        std::uint32_t word = 0;
        std::memcpy(&word, transfer.Memory().data() + (at - transfer.offset), 4);
        if (word != buffer.filling)
            continue;
        gaps.first = gaps.bytes == 0 ? at : gaps.first;
        gaps.bytes += 4;
    }
    gaps.atEndOnly = gaps.first + gaps.bytes == end;
    return gaps;
}

std::string ReadSubject(const Buffer& buffer) {
    return "read " + buffer.Name();
}

} // namespace

std::uint32_t FillingFor(std::uint64_t bufferNumber) {
    return 0x7FA0005DU | static_cast<std::uint32_t>(bufferNumber % 4096) << 8;
}

void DataFlow::Uploaded(Buffer& buffer, std::size_t offset, std::size_t bytes) {
    const bool wasShort = buffer.blamed && buffer.uploaded.OnlyPrefix() != 0;
    if (wasShort && offset > 0) // it goes up piece by piece
        findings.Withdraw("short-transfer", buffer.Name());
    buffer.uploaded.Add(offset, bytes);
    buffer.changes++;
}

void DataFlow::Downloading(Buffer& buffer, const Transfer& transfer) {
    const bool first = buffer.downloaded.Empty();
    const std::size_t known = buffer.downloaded.OnlyPrefix();
    buffer.downloaded.Add(transfer.offset, transfer.bytes);
    if (!first && known != buffer.downloaded.OnlyPrefix())
        findings.Withdraw("short-transfer", ReadSubject(buffer));

    // A reduction leaves a few values at the start of a large buffer, so this is only for one with a result for each
    // work-item, which nothing else has written.
    const std::size_t size = buffer.type.bytes;
    if (!first || transfer.offset != 0 || buffer.opaque || !buffer.kernelMayHaveWritten || size == 0 ||
        transfer.bytes == size || buffer.items * size < buffer.bytes)
        return;
    const std::string slip = ExplainSizeSlip(transfer.bytes, buffer.bytes, buffer.type);
    if (!slip.empty())
        findings.Report(ReadSubject(buffer), {"short-transfer", Severity::Error, transfer.call,
                                              fmt::format("only {} of the {} bytes in {} are read back. {}.",
                                                          transfer.bytes, buffer.bytes, buffer.Name(), slip)});
}

void DataFlow::Downloaded(Buffer& buffer, const Transfer& transfer) {
    if (buffer.filling == 0 || buffer.opaque || buffer.blamed || buffer.scans >= mostScans ||
        buffer.uploaded.Covers(transfer.offset, transfer.bytes))
        return;
    buffer.scans++;
    const Gaps gaps = FindFilling(buffer, transfer);
    // A struct or a vector of three has padding, which no kernel needs to write.
    const bool padded = buffer.type.bytes == 0 || buffer.type.name.ends_with('3');
    if (gaps.bytes == 0 || (padded && gaps.bytes < transfer.bytes / 4 * 4 && (!gaps.atEndOnly || gaps.bytes < 64)))
        return;

    const std::size_t size = std::max<std::size_t>(buffer.type.bytes, 1);
    const char* unit = buffer.type.bytes > 0 ? "element" : "byte";
    Finding finding = {"unwritten-result", Severity::Error, transfer.call};
    if (!buffer.kernelMayHaveWritten && buffer.uploaded.Empty()) {
        finding.message =
            fmt::format("{} is read back before any kernel could write to it, so its values mean nothing. "
                        "Launch the kernel first, and see that this is the buffer that it writes.",
                        buffer.Name());
    } else if (gaps.atEndOnly && gaps.first > 0 && gaps.first == buffer.items * size) {
        finding.message =
            fmt::format("{} is read back with {} {}s, but the launch had {} work-items, and the last {} were never "
                        "written. Launch a work-item for each: round up to whole groups, and guard the kernel.",
                        buffer.Name(), transfer.bytes / size, unit, buffer.items, gaps.bytes / size);
    } else {
        finding.severity = Severity::Warning;
        finding.message = fmt::format(
            "{} of the {} {}s read back from {} {}, the first at {} {}. If the program uses them, "
            "look at the launch's size and at the kernel's indices and guard.",
            (gaps.bytes + size - 1) / size, transfer.bytes / size, unit, buffer.Name(),
            buffer.type.scalarBytes == 8 ? "were never given a value" : "were never written", unit, gaps.first / size);
    }
    findings.Report(buffer.Name(), finding);
}

std::vector<Inspection> DataFlow::Launching(const Kernel& kernel, const Launch& launch) {
    bool firstUse = false;
    bool doubt = false;
    std::size_t bytes = 0;
    for (std::size_t i = 0; i < kernel.arguments.size(); i++) {
        const Argument& argument = kernel.arguments[i];
        if (!argument.buffer)
            continue;
        Buffer& buffer = *argument.buffer;
        firstUse |= buffer.kernel.empty();
        // A buffer goes by the name under which it is written, if it is.
        if (buffer.kernel.empty() ||
            (MayWrite(argument) && (buffer.kernel != kernel.name || !buffer.kernelMayHaveWritten))) {
            buffer.kernel = kernel.name;
            buffer.argument = argument.name.empty() ? fmt::format("argument {}", i) : '`' + argument.name + '`';
            buffer.type = argument.type;
        }
        if (MayWrite(argument))
            buffer.items = launch.ItemCount();

        if (buffer.released) {
            findings.Report(kernel.NameOf(i),
                            {"released-buffer", Severity::Error, launchCall,
                             fmt::format("the buffer that was set as {} is released before the launch. A kernel does "
                                         "not keep its arguments "
                                         "alive: keep the cl::Buffer in a variable that lasts until then.",
                                         kernel.NameOf(i))});
            return {};
        }
        if (buffer.access == Buffer::WriteOnly && argument.isConst)
            findings.Report(kernel.NameOf(i),
                            {"wrong-access", Severity::Error, launchCall,
                             fmt::format("{} is an input, and its buffer was created with CL_MEM_WRITE_ONLY. The flag "
                                         "says what kernels may "
                                         "do, and not what the host does: use CL_MEM_READ_ONLY or CL_MEM_READ_WRITE.",
                                         kernel.NameOf(i))});
        doubt |= IsFresh(buffer);
        doubt |= MayWrite(argument) && !buffer.kernelsLeaveItAlone &&
                 (buffer.access == Buffer::ReadOnly || buffer.sameUploads > 0);
        bytes += buffer.bytes;
    }
    if (firstUse)
        JudgeSizes(kernel, launch);

    std::vector<Inspection> inspections;
    if (!doubt || bytes > mostInspectedBytes || inspectionsOf.size() > mostKernels ||
        inspectionsOf[kernel.name] >= mostInspections)
        return inspections;
    inspectionsOf[kernel.name]++;
    for (std::size_t i = 0; i < kernel.arguments.size(); i++)
        if (const Argument& argument = kernel.arguments[i];
            argument.buffer && !argument.buffer->opaque && (MayWrite(argument) || IsFresh(*argument.buffer)))
            inspections.push_back({i, argument.buffer->changes});
    return inspections;
}

/// A buffer that was created too small. One may be small for good reasons, so all of the launch's must be.
void DataFlow::JudgeSizes(const Kernel& kernel, const Launch& launch) {
    const std::size_t items = launch.ItemCount();
    const auto isCount = [&](std::size_t bytes) {
        return bytes == items ||
               std::any_of(kernel.arguments.begin(), kernel.arguments.end(), [&](const Argument& argument) {
                   return argument.whole == static_cast<std::int64_t>(bytes) && bytes < items &&
                          items < bytes + launch.GroupSize();
               });
    };
    Buffer* suspect = nullptr;
    int buffers = 0;
    for (const Argument& argument : kernel.arguments) {
        if (argument.space != Argument::Global)
            continue;
        if (!argument.buffer || argument.type.bytes < 4 ||
            (suspect != nullptr && argument.buffer->bytes != suspect->bytes))
            return;
        suspect = argument.buffer.get();
        buffers++;
    }
    if (suspect == nullptr || suspect->type.bytes == 0 || items < 64 ||
        suspect->bytes / suspect->type.bytes * launch.GroupSize() == items)
        return; // the last would be one result for each group
    const bool inElements = isCount(suspect->bytes);
    if (!inElements && (suspect->bytes != 3 * sizeof(void*) || buffers < 2))
        return;
    const std::string slip =
        ExplainSizeSlip(suspect->bytes, (inElements ? suspect->bytes : items) * suspect->type.bytes, suspect->type);
    findings.Report(kernel.name,
                    {"short-transfer", inElements && buffers > 1 ? Severity::Error : Severity::Warning,
                     "clCreateBuffer",
                     fmt::format("{} has {} work-items, and {} {} bytes, which is room for {} elements. {}.",
                                 kernel.name, items, buffers > 1 ? "each of its buffers" : "its buffer", suspect->bytes,
                                 suspect->bytes / suspect->type.bytes, slip)});
    Excuse(kernel);
}

void DataFlow::BlameInput(Buffer& buffer, const std::string& evidence) {
    const std::size_t prefix = buffer.uploaded.OnlyPrefix();
    const std::string slip = ExplainSizeSlip(prefix, buffer.bytes, buffer.type);
    const std::string part =
        fmt::format("only the first {} of the {} bytes in {} were uploaded", prefix, buffer.bytes, buffer.Name());
    buffer.blamed = true;
    if (!slip.empty())
        findings.Report(buffer.Name(), {"short-transfer", Severity::Error, "clEnqueueWriteBuffer",
                                        fmt::format("{}. {}.", part, slip)});
    else
        findings.Report(
            buffer.Name(),
            {"never-uploaded", Severity::Error, launchCall,
             prefix > 0 ? fmt::format("{}, and the kernel computes with the rest too. Upload all of it.", part)
                        : fmt::format(
                              "nothing has written to {}, and {}. A new buffer does not hold zeros: before the launch, "
                              "write to it, fill it, or create it with CL_MEM_COPY_HOST_PTR.",
                              buffer.Name(), evidence)});
}

void DataFlow::JudgeInputs(const Kernel& kernel, const Launch& launch, const std::vector<Inspection>& inspections) {
    for (const Inspection& inspection : inspections) {
        const Argument& argument = kernel.arguments[inspection.argument];
        Buffer& buffer = *argument.buffer;
        if (buffer.blamed || buffer.changes != inspection.changes || !RestIsUnwritten(buffer, inspection.before))
            continue;
        // A short start in a buffer that the kernel may write can be a header, such as a counter before a list.
        const std::size_t prefix = buffer.uploaded.OnlyPrefix();
        const bool isInput = argument.isConst || buffer.access == Buffer::ReadOnly;
        const bool slipped = !ExplainSizeSlip(prefix, buffer.bytes, buffer.type).empty() &&
                             launch.ItemCount() * std::max<std::size_t>(buffer.type.bytes, 1) >= 2 * prefix &&
                             (isInput || prefix > 3 * sizeof(void*));
        if (slipped || (prefix == 0 && argument.isConst))
            BlameInput(buffer, "the kernel takes it as an input");
    }
}

void DataFlow::JudgeEffects(const Kernel& kernel, const std::vector<Inspection>& inspections) {

    for (const Inspection& inspection : inspections)
        if (kernel.arguments[inspection.argument].buffer->changes != inspection.changes)
            return;
    const auto bufferOf = [&](const Inspection& inspection) -> Buffer& {
        return *kernel.arguments[inspection.argument].buffer;
    };
    const auto isUsed = [&](const Buffer& buffer) {
        return std::any_of(inspections.begin(), inspections.end(),
                           [&](const Inspection& output) { return ComesFrom(output, buffer.filling); });
    };

    // Integers that come from two buffers' fillings look alike, so the buffers that the launch did not write go first.
    for (const Inspection& inspection : inspections) {
        Buffer& buffer = bufferOf(inspection);
        if (inspection.before != inspection.after)
            continue;
        buffer.kernelsLeaveItAlone = true;
        if (buffer.blamed || !RestIsUnwritten(buffer, inspection.before))
            continue;
        if (isUsed(buffer))
            BlameInput(buffer, "the kernel computes with it");
        else if (buffer.access == Buffer::ReadOnly && buffer.uploaded.Empty())
            BlameInput(buffer, "it is read-only, so no kernel can");
    }
    const bool explained = std::any_of(kernel.arguments.begin(), kernel.arguments.end(), [](const Argument& argument) {
        return argument.buffer && argument.buffer->blamed;
    });
    for (const Inspection& inspection : inspections) {
        Buffer& buffer = bufferOf(inspection);
        if (inspection.before == inspection.after)
            continue;
        buffer.kernelsLeaveItAlone = false;
        buffer.blamed |= explained;
        if (buffer.access == Buffer::ReadOnly)
            findings.Report(
                buffer.Name(),
                {"wrong-access", Severity::Error, launchCall,
                 fmt::format(
                     "the kernel writes to {}, which was created with CL_MEM_READ_ONLY. The flag says what kernels may "
                     "do, and not what the host does: use CL_MEM_WRITE_ONLY or CL_MEM_READ_WRITE.",
                     buffer.Name())});
        if (!explained && RestIsUnwritten(buffer, inspection.before) && ComesFrom(inspection, buffer.filling))
            BlameInput(buffer, "the kernel computes with what it holds, as += does");
    }
}

void DataFlow::Excuse(const Kernel& kernel) {
    for (const Argument& argument : kernel.arguments)
        if (argument.buffer)
            argument.buffer->opaque = true;
}

void DataFlow::Launched(const Kernel& kernel) {
    for (const Argument& argument : kernel.arguments) {
        if (!MayWrite(argument))
            continue;
        argument.buffer->kernelMayHaveWritten = true;
        argument.buffer->changes += argument.buffer->kernelsLeaveItAlone ? 0 : 1;
    }
}

} // namespace gpgpu::trace
