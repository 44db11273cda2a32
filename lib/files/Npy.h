// NumPy's .npy format.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

struct NpyArray {
    std::vector<std::uint64_t> shape;
    std::vector<double> values; ///< the last axis runs fastest, whatever the file's order was
};

/// Reads floats and integers of either byte order and either axis order, with at most two axes.
NpyArray ParseNpy(std::string_view bytes, const std::string& name);

/// What comes before the values of a little-endian array, slowest axis first. `type` is NumPy's code.
std::string NpyHeader(const std::vector<std::uint64_t>& shape, const std::string& type = "f4");

void WriteNpy(const std::string& path, const std::vector<std::uint64_t>& shape, std::span<const float> values);

} // namespace gpgpu
