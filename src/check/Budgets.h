// Holds what the profiler has counted against an exercise's budgets.
#pragma once

#include "course/Exercise.h"
#include "harness/Stage.h"
#include "warp/Profile.h"

#include <vector>

namespace gpgpu {

/// `launches` are those of the exercise's profile case. With budgets or without, the work must be shared out.
Verdict JudgeBudgets(const course::Exercise& exercise, const std::vector<warp::Profile>& launches, const Binds& binds);

} // namespace gpgpu
