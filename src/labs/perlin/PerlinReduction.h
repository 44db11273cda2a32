// Holds each work-group's minimum and maximum against the kernel's own pixels.
#pragma once

#include "labs/perlin/PerlinLab.h"

namespace gpgpu {

/// Throws WrongResult. With `swappedAxes`, the kernel takes the row from id 0, so its groups may go column by column.
void CheckReduction(const PerlinLab& lab, bool swappedAxes);

} // namespace gpgpu
