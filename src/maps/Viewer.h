// `gpgpu noise RECIPE` in the labs' window.
#pragma once

#include "maps/RecipeFile.h"

namespace gpgpu {

/// False if no window could be opened.
bool RunViewer(const NoiseOptions& options, const RecipeFile& recipe, noise::Generator& generator);

} // namespace gpgpu
