// 8-bit PNG from a picture in memory. PngStream.h has the writer for 16 bits and for pictures larger than memory.
#pragma once

#include "base/Path.h"
#include "files/Image.h"

namespace gpgpu {

void WritePng(const Path& path, const Image& image);

} // namespace gpgpu
