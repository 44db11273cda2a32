// The other end of warp/plugin/Handover.h.
#pragma once

#include "base/Path.h"

namespace gpgpu {

/// Runs the job in `folder` on a real device, and leaves the results in its buffers' files.
void FinishLaunch(const Path& folder);

} // namespace gpgpu
