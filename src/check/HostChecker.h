// Checks a host class: builds it, runs it in child processes with kernels that are known to be right, and judges what
// it did.
#pragma once

#include "check/Checker.h"

#include <string>
#include <vector>

namespace gpgpu {

/// By its extension.
bool IsHostFile(const Path& path);
/// Whether a search of a folder should take this file: a lab's class by its name, and written for gpgpu.
bool IsLabsHostFile(const Path& path);
/// The file, and those beside it that its check reads.
std::vector<Path> HostFilesToWatch(const std::string& file);

/// Throws DeviceError if the driver fails.
FileReport CheckHostFile(const std::string& file, const CheckOptions& options);

/// A kernel is one whatever its file is called.
bool IsKernelText(const std::string& text);
FileReport CheckAnyFile(const std::string& file, const CheckOptions& options);

} // namespace gpgpu
