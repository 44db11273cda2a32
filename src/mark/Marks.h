// From checks to points, and what a teacher should know about them.
#pragma once

#include "mark/Runner.h"

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

/// One student's, for one exercise.
struct Mark {
    const Exercise* exercise = nullptr;
    std::optional<Answer> answer;
    Outcome outcome;
    std::optional<double> points = 0.0; ///< none if it has to be looked at: it may be right
    std::string summary;                ///< why that is not all of them
};

struct Sheet {
    Student student;
    std::vector<Mark> marks;
    std::vector<std::string> flags; ///< for the teacher alone

    double Total() const;
    double OutOf() const;
};

/// The share of the points that `report` earns. A check that the starter passes too earns nothing, and costs if it
/// fails. One that waits counts as half a failure, or as two thirds of a pass in work that is all there and
/// `wasCutShort`.
double ShareOf(const FileReport& report, const FileReport& starter, bool wasCutShort);

/// `answers` has those of each student.
std::vector<Sheet> MarkAll(const std::vector<Student>& students, const std::vector<std::vector<Answer>>& answers,
                           const std::vector<Exercise>& exercises, Runner& runner);

} // namespace gpgpu
