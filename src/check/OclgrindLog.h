// Reads what Oclgrind, a simulator of OpenCL devices, has found.
#pragma once

#include "harness/Stage.h"

#include <string>
#include <string_view>

namespace gpgpu {

/// What a verdict calls that finding.
inline constexpr const char* divergentBarrier = "a divergent barrier";

Verdict JudgeOclgrindLog(std::string_view log, bool globalRacesAllowed);
/// The cause that a log of --uninitialized gives; empty if it has none.
std::string CauseFromUninitialized(std::string_view log);

} // namespace gpgpu
