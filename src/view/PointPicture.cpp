#include "view/PointPicture.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace gpgpu {
namespace {

constexpr int pictureSide = 720;

void Blend(Image& image, int x, int y, const Colour& colour, float cover) {
    if (x < 0 || y < 0 || x >= pictureSide || y >= pictureSide)
        return;
    std::uint8_t* pixel = &image.pixels[static_cast<std::size_t>(y * pictureSide + x) * 3];
    for (std::size_t i = 0; i < 3; i++)
        pixel[i] = static_cast<std::uint8_t>(std::lround(std::lerp(static_cast<float>(pixel[i]), colour[i], cover)));
}

float ToPixels(float coordinate) {
    return (coordinate + 1) / 2 * pictureSide;
}

} // namespace

Image PaintPoints(const PointCloud& cloud) {
    Image image(pictureSide, pictureSide, 3);
    const auto low = static_cast<int>(ToPixels(-0.9F - cloud.diameter / 2));
    const int high = pictureSide - 1 - low;
    for (int y = 0; y < pictureSide; y++)
        for (int x = 0; x < pictureSide; x++)
            Blend(image, x, y,
                  std::min(x, y) >= low && std::max(x, y) <= high && (std::min(x, y) == low || std::max(x, y) == high)
                      ? boxColour
                      : backgroundColour,
                  1);

    const float radius = std::max(1.0F, cloud.diameter / 4 * pictureSide);
    for (std::size_t i = 0; i < cloud.positions.size(); i += 2) {
        if (!(std::abs(cloud.positions[i]) <= 1 && std::abs(cloud.positions[i + 1]) <= 1))
            continue;
        const float centreX = ToPixels(cloud.positions[i]);
        const float centreY = ToPixels(-cloud.positions[i + 1]);
        const Colour colour =
            cloud.palette->At(std::hypot(cloud.velocities[i], cloud.velocities[i + 1]) / cloud.topSpeed);
        for (auto y = static_cast<int>(centreY - radius - 1); y <= static_cast<int>(centreY + radius); y++)
            for (auto x = static_cast<int>(centreX - radius - 1); x <= static_cast<int>(centreX + radius); x++) {
                const float distance =
                    std::hypot(static_cast<float>(x) + 0.5F - centreX, static_cast<float>(y) + 0.5F - centreY);
                Blend(image, x, y, colour, std::clamp(radius + 0.5F - distance, 0.0F, 1.0F));
            }
    }
    return image;
}

} // namespace gpgpu
