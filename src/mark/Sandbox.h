// Runs a check under bubblewrap: with no network, with the system read-only and nobody's files in sight, and with a
// folder for temporary files that is in memory and goes with it.
#pragma once

#include "base/Path.h"

#include <cstddef>
#include <string>
#include <vector>

namespace gpgpu {

/// What goes before a command that may read `folder`. Throws DeviceError if bubblewrap is not installed.
std::vector<std::string> SandboxPrefix(const Path& folder, std::size_t megabytes);

} // namespace gpgpu
