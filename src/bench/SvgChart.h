// Draws a chart as inline SVG.
#pragma once

#include "Experiment.h"

namespace gpgpu {

std::string DrawSvg(const Chart& chart);
std::string EscapeHtml(const std::string& text);

} // namespace gpgpu
