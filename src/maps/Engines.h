// What game engines want of a height map.
#pragma once

#include "maps/NoiseOptions.h"

namespace gpgpu {

/// For --for: fills in the size, the format and the file's name where they are open, and throws InputError if what was
/// given would not import.
void FitEngine(NoiseOptions& options);

} // namespace gpgpu
