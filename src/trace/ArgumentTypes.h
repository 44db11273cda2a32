// The rule argument-type. OpenCL checks an argument's size alone, so an int passes for a float, bit for bit.
#pragma once

#include "trace/Findings.h"
#include "trace/Model.h"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace gpgpu::trace {

/// The value of an integer argument.
std::optional<std::int64_t> WholeValue(const Type& type, std::span<const std::byte> value);

/// A finding if the bits make no sense as the declared type, and plain sense as the other one of their size.
std::optional<Finding> JudgeArgumentType(const Kernel& kernel, std::size_t index, std::span<const std::byte> value);

} // namespace gpgpu::trace
