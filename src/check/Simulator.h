// Runs programs under Oclgrind with the plugin, and collects what that has counted.
#pragma once

#include "files/ScratchFolder.h"
#include "platform/Platform.h"
#include "warp/Record.h"

#include <string>
#include <vector>

namespace gpgpu {

/// Build options for Oclgrind. Without optimisation every access stays where the source has it, under any version of
/// the compiler. An inline function would then have no body, and inlining by force leaves hints that Oclgrind cannot
/// run.
inline constexpr const char* asWritten =
    "-cl-opt-disable -O0 -Dinline= -D__inline= -D__inline__= -Dalways_inline=unused -D__always_inline__=unused";

class Simulator {
public:
    /// Throws DeviceError, with what to install, if Oclgrind or the plugin is missing.
    explicit Simulator(warp::Settings settings);

    /// On this program's own streams, but that its output joins its errors unless it `keepsOutput`. The launches of any
    /// earlier run are forgotten.
    platform::Ending Run(const std::vector<std::string>& program, bool keepsOutput) const;

    /// Without its streams, and for no longer than `seconds`.
    platform::Ending RunQuietly(const std::vector<std::string>& program, double seconds) const;
    /// Of the latest run.
    std::vector<warp::Profile> Launches() const;

    const ScratchFolder folder;

private:
    std::vector<std::string> launcher;
};

/// Inside a program that is being profiled: leaves out the launches so far.
void ForgetLaunches();

} // namespace gpgpu
