// What can be marked, and for how many points.
#pragma once

#include "labs/Labs.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

struct Exercise {
    std::string name; ///< its column: "perlin", or "perlin-host"
    const Lab* lab = nullptr;
    bool isHost = false;
    double points = 10;

    /// What the starter's file is called.
    std::string FileName() const { return isHost ? lab->hostClass + ".cpp" : lab->solution; }
    std::string_view Starter() const;
    std::string_view Solution() const;
};

/// Each that has a starter: the kernels, and then the host classes.
std::vector<Exercise> AllExercises();

/// Those that `text` gives any points, in the course's order. It has an exercise and a number on each line, as CSV,
/// TOML or JSON would write them. Throws InputError, which names `file`.
std::vector<Exercise> ReadWeights(std::string_view text, const std::string& file);

} // namespace gpgpu
