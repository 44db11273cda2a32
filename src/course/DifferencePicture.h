// A two-dimensional output three times: as expected, as found, and where they differ.
#pragma once

#include "course/Comparison.h"
#include "files/Image.h"

namespace gpgpu::course {

/// Thin lines in the third part show the groups, which cover `groupColumns` x `groupRows` elements.
Image PaintDifference(const Comparison& comparison, std::size_t groupColumns, std::size_t groupRows);

} // namespace gpgpu::course
