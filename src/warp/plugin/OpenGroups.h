// Where a program leaves the size of its work-groups to the driver, Oclgrind picks 1, and no warp would have a second
// lane. So the plugin is also preloaded into the program, where it stands before clEnqueueNDRangeKernel and picks as a
// GPU's driver would.
#pragma once

#include "warp/Profile.h"

namespace gpgpu::warp {

bool WasGroupChosen(const Sizes& globalSize, const Sizes& groupSize);

} // namespace gpgpu::warp
