// For the commands that take a program after `--`.
#pragma once

#include <string>
#include <vector>

namespace gpgpu {

/// Throws InputError, with what to write instead, unless a shell could start it.
void CheckStartable(const std::string& program);
/// As it would be typed.
std::string CommandLine(const std::vector<std::string>& command);

} // namespace gpgpu
