// What `gpgpu noise` says when it does as it was told, and that is probably not what the user wants.
#pragma once

#include "cli/Flags.h"
#include "maps/Job.h"

namespace gpgpu {

/// Names each flag that was typed and changes nothing in this run.
void WarnOfIdleFlags(const noise::Node& graph, const Flags& flags, const NoiseOptions& options, bool inViewer);

/// `job` has run, and computed `graph` with those options.
void WarnOfResult(const noise::Node& graph, const Flags& flags, const NoiseOptions& options, const Job& job,
                  const JobResult& result, noise::Backend backend);

} // namespace gpgpu
