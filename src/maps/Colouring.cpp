#include "maps/Colouring.h"

#include "files/Image.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace gpgpu {
namespace {

constexpr std::size_t paletteLevels = 4096;

/// Right, up the picture, and out of it.
using Direction = std::array<float, 3>;
constexpr Direction sun = {-0.5F, 0.5F, 0.7071F};

/// 1 on level ground, so that shading leaves a plain in its own colour.
float Light(const Direction& normal) {
    return 0.3F + 0.7F * std::max(0.0F, normal[0] * sun[0] + normal[1] * sun[1] + normal[2] * sun[2]) / sun[2];
}

std::uint8_t ToLevel(float level) {
    return static_cast<std::uint8_t>(std::min(255.0F, std::max(0.0F, level + 0.5F)));
}

} // namespace

std::vector<std::uint8_t> Colouring::Paint(std::span<const float> values, std::size_t width) const {
    const std::size_t border = NeedsBorder() ? 1 : 0;
    const std::size_t pitch = width + 2 * border;
    const std::size_t rows = values.size() / pitch - 2 * border;
    std::vector<std::uint8_t> pixels(rows * width * Channels());
    if (Channels() == 1 && !shade) {
        Quantize(values, lower, upper, pixels);
        return pixels;
    }
    std::vector<Colour> colours(paletteLevels);
    for (std::size_t i = 0; i < paletteLevels; i++) {
        const float position = static_cast<float>(i) / (paletteLevels - 1);
        colours[i] = palette ? palette->At(position) : Colour{255 * position};
    }
    const float gain = upper > lower ? 1 / (upper - lower) : 0;
    const float water = palette && palette->WaterLevel() > 0 ? palette->WaterLevel() : -INFINITY;
    const auto height = [&](std::size_t at) { return upper > lower ? (values[at] - lower) * gain : 0.5F; };
    const auto normalAt = [&](std::size_t at) {
        const auto slope = [&](std::size_t from, std::size_t to) {
            return (std::max(height(to), water) - std::max(height(from), water)) * rise / 2;
        };
        const float right = slope(at - 1, at + 1);
        const float up = slope(at + pitch, at - pitch);
        const float scale = 1 / std::sqrt(right * right + up * up + 1);
        return Direction{-right * scale, -up * scale, scale};
    };

    auto pixel = pixels.begin();
    for (std::size_t row = border; row < border + rows; row++) {
        for (std::size_t at = row * pitch + border, end = at + width; at < end; at++) {
            Colour colour =
                colours[static_cast<std::size_t>(std::min(1.0F, std::max(0.0F, height(at))) * (paletteLevels - 0.5F))];
            if (normals != None) {
                const Direction n = normalAt(at);
                colour = {127.5F * (1 + n[0]), 127.5F * (1 + (normals == OpenGl ? n[1] : -n[1])), 127.5F * (1 + n[2])};
            }
            const float light = shade ? Light(normalAt(at)) : 1;
            for (int channel = 0; channel < Channels(); channel++)
                *pixel++ = ToLevel(colour[channel] * light);
        }
    }
    return pixels;
}

} // namespace gpgpu
