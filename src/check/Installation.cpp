#include "check/Installation.h"

#include "base/Text.h"
#include "platform/Platform.h"

#include <filesystem>

namespace gpgpu {

Installation Installation::Find() {
    const Path here = platform::OwnExecutable().parent_path();
    const Path libraries = (here / GPGPU_LIBRARIES_FROM_PROGRAM).lexically_normal();
    const auto first = [](const Path& built, const Path& installed, const char* inside = nullptr) {
        for (const Path& path : {built, installed})
            if (IsFile(inside != nullptr ? Path(path / inside) : path))
                return path;
        return Path();
    };
    return {first(here / "include", (here / GPGPU_INCLUDES_FROM_PROGRAM).lexically_normal(), "gpgpu/GpuApplication.h"),
            first(here / GPGPU_LAB_LIBRARY, libraries / GPGPU_LAB_LIBRARY),
            first(here, libraries / "cmake/gpgpu", "gpgpuLabTargets.cmake"),
            first(here / GPGPU_TRACE_LAYER, libraries / "gpgpu" / GPGPU_TRACE_LAYER),
            first(here / GPGPU_PROFILE_PLUGIN, libraries / "gpgpu" / GPGPU_PROFILE_PLUGIN)};
}

} // namespace gpgpu
