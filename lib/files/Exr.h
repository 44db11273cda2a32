// OpenEXR with one float channel, Y, in uncompressed scan lines. The libraries that are small enough to depend on want
// the whole picture in memory; this layout has a fixed size for every row, so it streams.
#pragma once

#include <cstdint>
#include <string>

namespace gpgpu {

/// All that comes before the first row.
std::string ExrHeader(std::int32_t width, std::int32_t height);

/// What comes before each row's little-endian floats.
std::string ExrRowHeader(std::int32_t row, std::int32_t width);

} // namespace gpgpu
