// The modifiers and combiners in double precision. kernels/noise/Formulas.cl is their twin.
#pragma once

#include "noise/Graph.h"

namespace gpgpu::noise {

/// The value of a formula node whose inputs have the values a, b and c.
double Formula(const NodeData& node, double a, double b, double c);

} // namespace gpgpu::noise
