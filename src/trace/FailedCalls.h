// The rule call-failed: what an error code means, given the arguments that led to it.
#pragma once

#include "trace/Findings.h"
#include "trace/Model.h"

#include <cstdint>
#include <string>
#include <vector>

namespace gpgpu::trace {

struct LaunchLimits {
    std::size_t largestGroup = 0; ///< of this kernel on this device; 0 if unknown, as are the others
    Launch::Sizes longestSides = {};
    Launch::Sizes requiredGroup = {};
    std::uint64_t localMemory = 0;
    std::uint64_t localMemoryUsed = 0;
};

// Each gives sentences, or nothing if the arguments do not explain the code.
std::string ExplainLaunch(int code, const Kernel& kernel, const Launch& launch, const LaunchLimits& limits);
std::string ExplainArgument(int code, const Kernel& kernel, std::size_t index, std::size_t bytes, bool hasValue);
/// `flags` are the buffer's.
std::string ExplainTransfer(int code, const Buffer& buffer, std::uint64_t flags, const Transfer& transfer);
std::string ExplainCreation(int code, std::uint64_t flags, std::size_t bytes, bool hasPointer,
                            std::uint64_t largestBuffer);
std::string ExplainKernelName(int code, const std::string& name, const std::vector<std::string>& names);

/// Without an `explanation`, it says what the code usually means.
Finding FailedCall(const std::string& call, int code, const std::string& explanation);

} // namespace gpgpu::trace
