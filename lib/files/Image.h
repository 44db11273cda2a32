// An 8-bit picture in memory, and the step from values to grey levels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace gpgpu {

struct Image {
    Image(std::size_t width, std::size_t height, std::size_t channels, std::vector<std::uint8_t> values = {})
        : width(width), height(height), channels(channels), pixels(std::move(values)) {
        pixels.resize(width * height * channels);
    }

    std::size_t width;
    std::size_t height;
    std::size_t channels;             ///< 1 for grey, 3 for RGB
    std::vector<std::uint8_t> pixels; ///< row 0 on top
};

bool IsOfOneShade(std::span<const std::uint8_t> pixels);

/// round(top x (v - lower) / (upper - lower)), clamped, where top is 255 or 65535. An empty range gives mid-grey.
void Quantize(std::span<const float> values, float lower, float upper, std::span<std::uint8_t> levels);
void Quantize(std::span<const float> values, float lower, float upper, std::span<std::uint16_t> levels);

} // namespace gpgpu
