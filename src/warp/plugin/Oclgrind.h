// Most of Oclgrind's headers have no guards, so they are included here and nowhere else.
#pragma once

#include "warp/Profile.h"

#include <oclgrind/common.h>

#include <oclgrind/Context.h>
#include <oclgrind/Kernel.h>
#include <oclgrind/KernelInvocation.h>
#include <oclgrind/Memory.h>
#include <oclgrind/Plugin.h>
#include <oclgrind/Program.h>
#include <oclgrind/WorkGroup.h>
#include <oclgrind/WorkItem.h>

namespace gpgpu::warp {

inline Sizes SizesOf(const oclgrind::Size3& size) {
    return {size.x, size.y, size.z};
}

} // namespace gpgpu::warp
