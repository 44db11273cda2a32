// Every file below a folder or in a zip, zips within it too, read into memory. Nothing is unpacked onto the disk, so no
// name in an archive can lead anywhere.
#pragma once

#include "base/Path.h"

#include <string>
#include <vector>

namespace gpgpu {

struct HandedFile {
    std::string path;      ///< with `/`, and with a zip as if it were a folder
    std::string text;      ///< decoded, if it may be a source
    std::string reason;    ///< why it is not marked; empty while it may be
    bool isFolder = false; ///< or an archive
};

/// One student's archives may hold this much in all.
inline constexpr double mostArchiveBytes = 256 << 20;
inline constexpr std::size_t mostArchiveFiles = 20000;

/// With `ofClass`, each entry directly in `root` has those limits to itself. Throws InputError if `root` cannot be
/// read.
std::vector<HandedFile> Gather(const Path& root, bool ofClass);

} // namespace gpgpu
