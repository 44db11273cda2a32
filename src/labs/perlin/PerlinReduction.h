// Holds each work-group's minimum and maximum against the kernel's own pixels.
#pragma once

#include "labs/perlin/PerlinLab.h"

#include <string>

namespace gpgpu {

/// Judges the latest result, and returns a line for a pass or throws WrongResult. To find a cause it may compute again.
std::string CheckReduction(PerlinLab& lab);

} // namespace gpgpu
