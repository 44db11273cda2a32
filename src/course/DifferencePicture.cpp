#include "course/DifferencePicture.h"

#include "files/Palette.h"

#include <stb_easy_font.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::course {
namespace {

constexpr std::size_t panelSide = 320;
constexpr std::size_t margin = 14;
constexpr std::size_t captionHeight = 28;

// Okabe and Ito's, which colour-blind readers can tell apart.
constexpr Colour tooLarge = {213, 94, 0};
constexpr Colour tooSmall = {0, 114, 178};
constexpr Colour notWritten = {204, 121, 167};
constexpr Colour notFinite = {240, 228, 66};
constexpr Colour asExpected = {236, 238, 241};
constexpr Colour paper = {255, 255, 255};
constexpr Colour ink = {30, 34, 44};

void FillBox(Image& image, std::size_t left, std::size_t top, std::size_t right, std::size_t bottom, Colour colour) {
    for (std::size_t y = top; y < std::min(bottom, image.height); y++)
        for (std::size_t x = left; x < std::min(right, image.width); x++)
            for (std::size_t channel = 0; channel < 3; channel++)
                image.pixels[(y * image.width + x) * 3 + channel] = static_cast<std::uint8_t>(colour[channel]);
}

/// At twice the font's size. Returns where the text ends.
std::size_t Print(Image& image, std::size_t left, std::size_t top, std::string text) {
    struct Corner {
        float x, y, z, colour;
    };
    std::vector<std::array<Corner, 4>> boxes(text.size() * 16);
    stb_easy_font_spacing(0);
    boxes.resize(stb_easy_font_print(0, 0, text.data(), nullptr, boxes.data(),
                                     static_cast<int>(boxes.size() * sizeof boxes[0])));
    const auto doubled = [](float at) { return 2 * static_cast<std::size_t>(at); };
    for (const auto& box : boxes)
        FillBox(image, left + doubled(box[0].x), top + doubled(box[0].y), left + doubled(box[2].x),
                top + doubled(box[2].y), ink);
    return left + 2 * static_cast<std::size_t>(stb_easy_font_width(text.data()));
}

} // namespace

Image PaintDifference(const Comparison& comparison, std::size_t groupColumns, std::size_t groupRows) {
    const auto [rows, columns, lanes] = comparison.extent;
    const std::size_t zoom = std::max<std::size_t>(panelSide / std::max(rows, columns), 1);
    const std::size_t pitch = std::max(columns * zoom, panelSide * 3 / 4) + margin;
    Image image(margin + 3 * pitch, rows * zoom + 2 * (captionHeight + margin), 3);
    FillBox(image, 0, 0, image.width, image.height, paper);

    double lowest = std::numeric_limits<double>::max();
    double highest = -lowest;
    for (std::size_t i = 0; i < comparison.expected.size(); i++)
        if (comparison.states[i / lanes] != Comparison::Free && std::isfinite(comparison.expected[i])) {
            lowest = std::min(lowest, comparison.expected[i]);
            highest = std::max(highest, comparison.expected[i]);
        }
    // Of a vector, the first lane that differs is shown.
    const auto scalarOf = [&, lanes = lanes](std::size_t element) {
        for (std::size_t i = element * lanes; i < (element + 1) * lanes; i++)
            if (!comparison.IsClose(comparison.found[i], comparison.expected[i]))
                return i;
        return element * lanes;
    };
    const auto shadeOf = [&](double value) -> Colour {
        const auto grey = static_cast<float>(
            highest > lowest ? 235 * std::clamp((value - lowest) / (highest - lowest), 0.0, 1.0) : 128);
        return std::isfinite(value) ? Colour{grey, grey, grey} : notFinite;
    };
    const auto differenceAt = [&](std::size_t element) {
        const std::size_t i = scalarOf(element);
        return !comparison.IsBad(element)                     ? asExpected
               : !std::isfinite(comparison.found[i])          ? notFinite
               : comparison.found[i] > comparison.expected[i] ? tooLarge
                                                              : tooSmall;
    };
    const std::array<std::function<Colour(std::size_t)>, 3> panels = {
        [&](std::size_t element) { return shadeOf(comparison.expected[scalarOf(element)]); },
        [&](std::size_t element) { return shadeOf(comparison.found[scalarOf(element)]); }, differenceAt};
    const std::array<std::string, 3> captions = {"Expected", "Found", "Difference"};

    const std::size_t top = margin + captionHeight;
    const std::size_t bottom = top + rows * zoom;
    for (std::size_t panel = 0; panel < panels.size(); panel++) {
        const std::size_t left = margin + panel * pitch;
        Print(image, left, margin, captions[panel]);
        for (std::size_t element = 0; element < rows * columns; element++) {
            const std::size_t x = left + element % columns * zoom;
            const std::size_t y = top + element / columns * zoom;
            const Comparison::State state = comparison.states[element];
            FillBox(image, x, y, x + zoom, y + zoom,
                    state == Comparison::Free                     ? paper
                    : state == Comparison::Unwritten && panel > 0 ? notWritten
                                                                  : panels[panel](element));
        }
    }
    const std::size_t left = margin + 2 * pitch;
    for (std::size_t x = groupColumns * zoom; groupColumns > 1 && x < columns * zoom; x += groupColumns * zoom)
        FillBox(image, left + x, top, left + x + 1, bottom, ink);
    for (std::size_t y = groupRows * zoom; groupRows > 1 && y < rows * zoom; y += groupRows * zoom)
        FillBox(image, left, top + y, left + columns * zoom, top + y + 1, ink);

    std::size_t x = margin;
    for (const auto& [colour, name] : {std::pair{asExpected, "right"},
                                       {tooLarge, "too large"},
                                       {tooSmall, "too small"},
                                       {notWritten, "not written"},
                                       {notFinite, "not finite"}}) {
        FillBox(image, x, bottom + margin, x + 16, bottom + margin + 16, colour);
        x = Print(image, x + 22, bottom + margin, name) + 20;
    }
    return image;
}

} // namespace gpgpu::course
