// What a compiled kernel takes, with its typedefs resolved and its structs taken apart.
#pragma once

#include "compute/KernelSource.h"
#include "harness/Slot.h"

#include <functional>
#include <string>
#include <vector>

namespace gpgpu {

/// Drivers give a typedef's name alone, so the compiler is asked about it: `buildWith` builds the kernel's source with
/// more text after it.
std::vector<Slot> SlotsOf(const cl::Kernel& kernel, const KernelSource& source, const cl::CommandQueue& queue,
                          const std::function<cl::Program(const std::string&)>& buildWith);

} // namespace gpgpu
