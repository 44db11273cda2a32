// A student's folder: starters and lessons, and of a teacher's course all that checking takes, but no solution.
#pragma once

#include "course/Syllabus.h"

#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

/// Unless a file of that name is there. Returns whether it wrote one.
bool WriteIfNew(const Path& path, std::string_view text);

/// The files that a student works with. Throws InputError if two clash, or if any that is handed out has a solution in
/// it.
course::Files PlanHandout(const std::vector<course::ExercisePointer>& exercises);

/// The student's own files are kept, and the copy of the course is brought up to date. A mistake that
/// is written like an answer is run, and its results are handed out in its place.
void HandOut(const course::Syllabus& syllabus, const std::vector<course::ExercisePointer>& exercises,
             const Path& folder);

} // namespace gpgpu
