// What students bring along from CUDA, GLSL and C++, and what OpenCL C has in its place.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace gpgpu {

/// For the compiler's `message` about this `line` of code, at the offset `caret`. Empty if there is nothing to add.
std::string HintForError(std::string_view message, std::string_view line, std::size_t caret);

/// Empty for a warning that need not be a mistake.
std::string HintForWarning(std::string_view message, std::string_view line);

} // namespace gpgpu
