// Catches a driver that builds the noise kernels without complaint, and computes nonsense.
#pragma once

#include <gpgpu/Generator.h>

#include <string>

namespace gpgpu {

/// Throws DeviceError unless a few samples agree with the host's. That takes a build, so only rusticl is put to it,
/// whose llvmpipe device in Mesa 25.0 fails. `description` is that of a generator with these options.
void TryDriver(const noise::GeneratorOptions& options, const std::string& description);

} // namespace gpgpu
