// A compiler's log, as a student can use it: their own line with a caret, and the OpenCL form of a foreign habit.
#pragma once

#include <string>
#include <string_view>

namespace gpgpu {

/// The first few errors. `source` is what was compiled, with its #line directives. A log in which no error can be
/// recognised comes back as it is.
std::string ExplainErrors(std::string_view log, std::string_view source);

/// The warnings that point at a real mistake; empty if there are none.
std::string ExplainWarnings(std::string_view log, std::string_view source);

} // namespace gpgpu
