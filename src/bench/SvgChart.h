// Draws a chart as inline SVG.
#pragma once

#include "bench/Experiment.h"

#include <string>

namespace gpgpu {

std::string DrawSvg(const Chart& chart);

} // namespace gpgpu
