// What a picture says about the kernel that drew it. Each check returns a line for a pass, or throws WrongResult.
#pragma once

#include "labs/perlin/PerlinFit.h"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

// PerlinPixels.cpp
/// For a square picture in which only these pixels were written.
std::string CauseOfUnwritten(const std::vector<std::size_t>& written, std::size_t side);
std::string CauseOfNotANumber(const Field& field, float scale);
/// The picture varies, and varies smoothly.
std::string CheckSmooth(const Field& field);

// PerlinBlend.cpp
struct Blend {
    Lattice lattice;
    Model model{CubicFade};
    std::string fade;
    std::string facts; ///< these two are empty if it is Perlin noise within each cell, for some gradients
    std::string cause;
    std::optional<Fit> fit; ///< if that shows the gradients, whatever is wrong with the blend
    bool showsAllCorners = false;
    bool isLinear = false;
};
/// `scale` is the handout's, or the one that the kernel was given.
Blend FindBlend(const Field& field, float scale);

// PerlinCorners.cpp
/// For a fit whose weights are right, and whose corners' predictions are not 0 at the corners. It also tells whether
/// that explains what the cells disagree on.
std::string CauseOfLevels(const Fit& fit, bool& explainsSeams);
std::string CheckSeams(const Fit& fit);
/// The checks below go by each cell's first corner, which may be the very one that has a mistake.
Fit WithSoundestCornerFirst(Fit fit);

// PerlinGradients.cpp
std::string CheckLengths(const Fit& fit);
/// Whether these are too few to clear the directions of a lean that they hint at.
bool NeedsMoreGradients(const Fit& fit);
std::string CheckDirections(const Fit& fit);
std::string CheckRandomness(const Fit& fit);

inline constexpr double gradientTolerance = 0.02;

} // namespace gpgpu
