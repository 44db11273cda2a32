// What can be marked, and for how many points.
#pragma once

#include "labs/Labs.h"

#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

struct Exercise {
    std::string name; ///< its column: "perlin", or "perlin-host"
    const Lab* lab = nullptr;
    bool isHost = false;
    double points = 10;
    course::ExercisePointer folder = {}; ///< in place of a lab

    /// What the starter's file is called.
    std::string FileName() const { return folder ? folder->file : isHost ? lab->hostClass + ".cpp" : lab->solution; }
    std::string Starter() const;
    std::string Solution() const;
};

/// The course's kernels in order, and then the host classes of its labs.
std::vector<Exercise> AllExercises(const course::Syllabus& syllabus);

/// Those of `exercises` that `text` gives any points, in the course's order. It has an exercise and a number on each
/// line, as CSV, TOML or JSON would write them. Throws InputError, which names `file`.
std::vector<Exercise> ReadWeights(std::string_view text, const std::string& file, std::vector<Exercise> exercises);

} // namespace gpgpu
