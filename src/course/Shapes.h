// The ways in which any wrong answer may differ from the right one, whatever the exercise.
#pragma once

#include "course/Comparison.h"

#include <span>
#include <string>
#include <vector>

namespace gpgpu::course {

/// A sentence or two on a comparison that fails; empty if no shape fits. `start` is what the array held before the
/// launch, and `edges` are the lengths that a group may cover.
std::string ShapeOfError(const Comparison& comparison, std::span<const double> start,
                         const std::vector<std::size_t>& edges);

} // namespace gpgpu::course
