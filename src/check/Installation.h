// The files that go with this program, in a build folder or under an install's prefix.
#pragma once

#include "base/Path.h"

namespace gpgpu {

/// Each is empty if it is not there, as when the program alone was copied.
struct Installation {
    Path includes; ///< has gpgpu/GpuApplication.h
    Path labLibrary;
    Path package; ///< has gpgpuConfig.cmake
    Path traceLayer;
    Path profilePlugin;

    static Installation Find();
};

} // namespace gpgpu
