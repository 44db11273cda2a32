// Rows of numbers, such as particle states and point lists, from a table or a .npy file.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace gpgpu {

struct Matrix {
    std::size_t columns = 0;
    std::vector<double> values;            ///< row by row, all finite
    std::vector<std::string> ignored = {}; ///< named columns that were not asked for

    std::size_t Rows() const { return values.size() / columns; }
};

/// Reads at least the first `required` of `names`, and as many of the rest as the file has. Columns are found by name
/// where the file names them, and otherwise taken in order.
Matrix ReadMatrix(const std::string& path, const std::vector<std::string>& names, std::size_t required);

/// Writes .csv with `names` as its header, or float32 .npy. Both read back to the same floats.
void WriteMatrix(const std::string& path, const std::vector<std::string>& names, std::span<const float> values);

} // namespace gpgpu
