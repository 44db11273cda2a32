// What a picture says about the kernel that drew it. Each function returns a line for a pass, or throws WrongResult.
#pragma once

#include "labs/perlin/PerlinFit.h"

#include <array>
#include <string>

namespace gpgpu {

/// The picture varies, and varies smoothly.
std::string CheckSmooth(const Field& field);

struct RightFit {
    Fit fit;
    std::string fade;
};
/// Within each cell the picture is Perlin noise, for some gradients.
RightFit FitOrDiagnose(const Field& field);

std::string CheckSeams(const Fit& fit);
std::string CheckLengths(const Fit& fit);
std::string CheckDirections(const Fit& fit);
std::string CheckRandomness(const Fit& fit);

/// Whether neighbouring cells agree on their shared corners if weight c has the gradient of corner `order[c]`.
bool IsSeamless(const Fit& fit, const std::array<std::size_t, 4>& order);

} // namespace gpgpu
