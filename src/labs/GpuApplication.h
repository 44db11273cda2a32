// For labs that were added to gpgpu 1.0, where the harness had this name. Host classes use <gpgpu/GpuApplication.h>.
#pragma once

#include "harness/Harness.h"

namespace gpgpu {

using GpuApplication = Harness;

} // namespace gpgpu
