// From an exercise.toml to the members of an Exercise.
#pragma once

#include "course/Exercise.h"
#include "course/Toml.h"

namespace gpgpu::course {

/// `exercise` has its name already. Formulas are read, and not yet tried.
void ReadExerciseFile(const Toml& top, Exercise& exercise);

} // namespace gpgpu::course
