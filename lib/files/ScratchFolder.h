// A new folder for temporary files, which goes with its owner or with an interrupted program.
#pragma once

#include "base/Path.h"

#include <string>

namespace gpgpu {

class ScratchFolder {
public:
    /// `purpose` becomes part of its name.
    explicit ScratchFolder(const std::string& purpose);
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    Path operator/(const std::string& name) const { return path / Path(name); }

    const Path path;
};

} // namespace gpgpu
