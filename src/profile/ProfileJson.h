// The fields of `gpgpu profile -o FILE.json`, which docs/profile.md lists.
#pragma once

#include "cli/Json.h"
#include "warp/Profile.h"

namespace gpgpu {

Json JsonOf(const warp::Profile& launch);

} // namespace gpgpu
