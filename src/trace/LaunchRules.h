// The rules on what a launch does with its buffers: never-uploaded, wrong-access, released-buffer, out-of-bounds, and
// short-transfer for uploads and for the buffers' own sizes.
#pragma once

#include "trace/Findings.h"
#include "trace/Trials.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu::trace {

class LaunchRules {
public:
    explicit LaunchRules(Findings& findings) : findings(findings) {}

    /// Returns whether its buffers are worth reading before and after it, which is so for a kernel's first few at most.
    bool Launching(const Kernel& kernel, const Launch& launch);
    static void Launched(const Kernel& kernel);
    /// A mistake has been named that explains whatever these buffers hold from now on.
    static void Excuse(const Kernel& kernel);

    // For a launch that is inspected, in this order. Those with `before` alone come before it, since it may crash.

    /// The buffers that may be too small for the launch, each with a number of words that would do.
    static std::map<Buffer*, std::size_t> SuspectSizes(const Kernel& kernel, const Launch& launch);
    void ReportOverrun(const Kernel& kernel, const Launch& launch, const Doubt& overrun, std::size_t words);
    /// Returns what the kernel must not read. It already blames the inputs among that.
    std::vector<Doubt> JudgeInputs(const Kernel& kernel, const Launch& launch, const Contents& before);
    /// `used` is what trials have made of `doubts`.
    void JudgeEffects(const Kernel& kernel, const Contents& before, const Contents& after,
                      const std::vector<Doubt>& doubts, const std::optional<std::vector<Doubt>>& used);

private:
    void JudgeArgument(const Kernel& kernel, const Launch& launch, std::size_t index);
    void BlameInput(Buffer& buffer, const std::string& evidence);
    void BlameAccess(const Buffer& buffer, const char* deed, const char* flag, const char* cure);

    Findings& findings;
    std::map<std::string, int> inspectionsOf; ///< by the kernel's name
};

} // namespace gpgpu::trace
