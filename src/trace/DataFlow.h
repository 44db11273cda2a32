// The rules on what buffers hold: short-transfer, never-uploaded, unwritten-result, wrong-access and released-buffer.
//
// A new buffer's contents are undefined, so it may as well start with a known filling. Where that is still to be seen,
// nothing has written. The filling is a signalling NaN, which arithmetic turns into a quiet one with the same payload,
// and as an integer it is far from all usual values. So a result also shows which unwritten buffer it came from.
#pragma once

#include "trace/Findings.h"
#include "trace/Model.h"

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace gpgpu::trace {

/// No larger buffer is filled, and a launch's buffers are not inspected if together they are larger.
inline constexpr std::size_t mostInspectedBytes = 64 << 20;

std::uint32_t FillingFor(std::uint64_t bufferNumber);

/// The contents of one of a launch's buffers.
struct Inspection {
    std::size_t argument = 0;
    std::uint64_t changes = 0; ///< the buffer's count at the time, in case another thread writes to it
    std::vector<std::uint32_t> before;
    std::vector<std::uint32_t> after;
};

class DataFlow {
public:
    explicit DataFlow(Findings& findings) : findings(findings) {}

    /// Also for a fill, a copy, or a mapping for writing.
    void Uploaded(Buffer& buffer, std::size_t offset, std::size_t bytes);
    /// A read or a mapping has been asked for.
    void Downloading(Buffer& buffer, const Transfer& transfer);
    /// Its data has arrived.
    void Downloaded(Buffer& buffer, const Transfer& transfer);

    /// Returns the buffers that are worth reading before and after this launch: none, in all but the first few.
    std::vector<Inspection> Launching(const Kernel& kernel, const Launch& launch);
    /// With `before` filled in. It comes before the launch, which may crash.
    void JudgeInputs(const Kernel& kernel, const Launch& launch, const std::vector<Inspection>& inspections);
    /// With `after` too.
    void JudgeEffects(const Kernel& kernel, const std::vector<Inspection>& inspections);
    static void Launched(const Kernel& kernel);
    /// A mistake has been named that explains whatever these buffers hold from now on.
    static void Excuse(const Kernel& kernel);

private:
    void JudgeSizes(const Kernel& kernel, const Launch& launch);
    void BlameInput(Buffer& buffer, const std::string& evidence);

    Findings& findings;
    std::map<std::string, int> inspectionsOf; ///< by the kernel's name
};

} // namespace gpgpu::trace
