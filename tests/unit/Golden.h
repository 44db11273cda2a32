// The values of golden.txt, which stored recipes keep for ever: never regenerate that file.
#pragma once

#include <gpgpu/Generator.h>

#include <array>
#include <cstdint>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace gpgpu::noise {

struct Golden {
    std::string recipe;
    std::uint64_t seed = 0;
    Grid grid;
    std::array<float, 3> values{};
};

inline std::vector<Golden> GoldenValues() {
    std::vector<Golden> all;
    std::ifstream file(GPGPU_TESTS_DIR "/golden.txt");
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with('#'))
            continue;
        Golden& golden = all.emplace_back();
        std::istringstream fields(line);
        int dimensions = 0;
        fields >> dimensions >> golden.seed >> golden.values[0] >> golden.values[1] >> golden.values[2];
        std::getline(fields, golden.recipe);
        golden.grid = {std::vector<std::int64_t>(dimensions, 1), {-4, 3, 9, -1, 2, 5, -6, 7, 1, 8}, 0.37};
        golden.grid.size[0] = 3;
        golden.grid.origin.resize(dimensions);
    }
    return all;
}

} // namespace gpgpu::noise
