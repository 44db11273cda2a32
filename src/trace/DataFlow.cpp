#include "trace/DataFlow.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <string>

namespace gpgpu::trace {
namespace {

constexpr int mostScans = 8; // of one buffer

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
    return 0x0BA0005DU | static_cast<std::uint32_t>(bufferNumber % 4096) << 8;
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
    // work-item.
    const std::size_t size = buffer.type.bytes;
    if (!first || transfer.offset != 0 || buffer.opaque || !buffer.kernelMayHaveWritten || size == 0 ||
        transfer.bytes == size || buffer.items * size < buffer.bytes || buffer.endIsUnwritten)
        return;
    const std::string slip = ExplainSizeSlip(transfer.bytes, buffer.bytes, buffer.type);
    if (!slip.empty())
        findings.Report(
            ReadSubject(buffer),
            {"short-transfer", Severity::Error, transfer.call,
             fmt::format("only {} of the {} bytes in {} are read back. If all are meant, the size is wrong: {}.",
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
    } else if (gaps.atEndOnly && gaps.first > 0 && gaps.first == buffer.items * size &&
               (buffer.itemsWereGrouped ||
                gaps.bytes >= transfer.bytes / 10)) { // a stencil leaves out a few on purpose
        finding.message = fmt::format(
            "{} is read back with {} {}s, but the launch had {} work-items, and the last {} were never written. {}",
            buffer.Name(), transfer.bytes / size, unit, buffer.items, gaps.bytes / size,
            gaps.bytes == gaps.first ? fmt::format("Either the launch is half as large as it should be, or the host's "
                                                   "elements are twice the size of a {}, as NumPy's are unless told.",
                                                   buffer.type.name)
                                     : "Launch a work-item for each: round up to whole groups, and guard the kernel.");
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

} // namespace gpgpu::trace
