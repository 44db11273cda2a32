// The rules on what is read back: unwritten-result, and short-transfer for downloads.
//
// A new buffer's contents are undefined, so it may as well start with a known filling. Where that is still to be seen,
// nothing has written. As a float or a double the filling is next to 0, which is what many drivers give anyway.
#pragma once

#include "trace/Findings.h"
#include "trace/Model.h"

#include <cstdint>

namespace gpgpu::trace {

/// No larger buffer is filled, and a launch's buffers are not inspected if together they are larger.
inline constexpr std::size_t mostInspectedBytes = 64 << 20;

std::uint32_t FillingFor(std::uint64_t bufferNumber);

class DataFlow {
public:
    explicit DataFlow(Findings& findings) : findings(findings) {}

    /// Also for a fill, a copy, or a mapping for writing.
    void Uploaded(Buffer& buffer, std::size_t offset, std::size_t bytes);
    /// A read or a mapping has been asked for.
    void Downloading(Buffer& buffer, const Transfer& transfer);
    /// Its data has arrived.
    void Downloaded(Buffer& buffer, const Transfer& transfer);

private:
    Findings& findings;
};

} // namespace gpgpu::trace
