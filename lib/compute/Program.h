// Building a kernel source for a device, and asking the compiled kernel for its limits.
#pragma once

#include "compute/Devices.h"
#include "compute/KernelSource.h"

#include <string>
#include <vector>

namespace gpgpu {

/// Throws InputError if the source is wrong, and DeviceError if the driver fails; both with the compiler's log.
cl::Program BuildProgram(const cl::Context& context, const Device& device, const KernelSource& source,
                         const std::string& options = "");

/// Empty if the driver gives none.
std::string BuildLog(const cl::Program& program, const Device& device);

std::vector<std::string> KernelNames(const cl::Program& program);

/// The most work-items that a group of this kernel may have, which can be fewer than the device allows in general.
std::size_t LargestGroup(const cl::Kernel& kernel, const Device& device);

/// The largest one-dimensional group of at most `wanted` work-items.
std::size_t GroupSize(const cl::Kernel& kernel, const Device& device, std::size_t wanted);

} // namespace gpgpu
