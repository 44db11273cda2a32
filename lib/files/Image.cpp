#include "files/Image.h"

#include <algorithm>
#include <limits>

namespace gpgpu {
namespace {

template <typename Level>
void QuantizeTo(std::span<const float> values, double lower, double upper, std::span<Level> levels) {
    constexpr double top = std::numeric_limits<Level>::max();
    const double gain = upper > lower ? top / (upper - lower) : 0;
    const double bias = upper > lower ? 0.5 : (top + 1) / 2;
    std::transform(values.begin(), values.end(), levels.begin(), [=](float value) {
        return static_cast<Level>(std::min(top, std::max(0.0, (value - lower) * gain + bias)));
    });
}

} // namespace

bool IsOfOneShade(std::span<const std::uint8_t> pixels) {
    return std::all_of(pixels.begin(), pixels.end(), [&](std::uint8_t pixel) { return pixel == pixels[0]; });
}

void Quantize(std::span<const float> values, float lower, float upper, std::span<std::uint8_t> levels) {
    QuantizeTo(values, lower, upper, levels);
}

void Quantize(std::span<const float> values, float lower, float upper, std::span<std::uint16_t> levels) {
    QuantizeTo(values, lower, upper, levels);
}

} // namespace gpgpu
