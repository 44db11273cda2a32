// Tests a course as its author needs: each starter fails, each solution passes, and each mistake is told apart.
#pragma once

#include "check/Checker.h"
#include "course/Syllabus.h"

#include <vector>

namespace gpgpu {

/// A report for each exercise, with a check for each of its files. It prints them as they come.
std::vector<FileReport> TestCourse(const std::vector<course::ExercisePointer>& exercises, const CheckOptions& options);

} // namespace gpgpu
