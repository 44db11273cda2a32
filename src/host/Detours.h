// This program defines the OpenCL functions of trace/Calls.h itself, and each goes on through a table. So a host class
// can make plain calls, and still be adapted to a foreign kernel or watched by the checker, with or without layers.
#pragma once

#include "trace/Calls.h"

namespace gpgpu {

/// At first these are the OpenCL library's own.
trace::Calls& Detours();

} // namespace gpgpu
