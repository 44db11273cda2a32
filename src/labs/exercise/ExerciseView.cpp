#include "labs/exercise/ExerciseView.h"

#include "files/AtomicFile.h"
#include "files/Npy.h"
#include "files/Png.h"
#include "view/PointPicture.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <limits>
#include <map>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t mostPlotted = 4000;

/// It lasts, since the window knows a palette by its address. Points are never drawn in grey.
const Palette& PaletteFor(const course::Exercise& exercise, bool picture) {
    const std::string name = picture || exercise.display.palette != "grey" ? exercise.display.palette : "water";
    static std::map<std::string, Palette> palettes;
    if (!palettes.contains(name))
        palettes.emplace(name, Palette::Shipped(name));
    return palettes.at(name);
}

std::vector<std::uint64_t> AxesOf(const course::Argument& array, const course::Extent& extent) {
    std::vector<std::uint64_t> axes = {extent.rows, extent.columns, extent.lanes};
    axes.resize(extent.lanes > 1 ? 3 : 2);
    axes.erase(axes.begin(), axes.end() - std::ssize(array.shape) - (extent.lanes > 1 ? 1 : 0));
    return axes;
}

Json AllAsJson(const course::Exercise& exercise, const Rig& rig) {
    Json inputs = Json::Object({});
    Json outputs = Json::Object({});
    for (const course::Argument& array : exercise.arguments) {
        const auto asJson = [&](const std::vector<double>& values) {
            return Json::Object(
                {{"type", array.scalar}, {"shape", AxesOf(array, rig.chosen.ExtentOf(array))}, {"values", values}});
        };
        if (array.IsNumber() || array.use > course::Argument::Output)
            continue;
        if (array.fill != course::Argument::Unwritten)
            inputs.Add({{array.name, asJson(rig.StartOf(array.name))}});
        if (array.use == course::Argument::Output)
            outputs.Add({{array.name, asJson(rig.Read(array.name))}});
    }
    return Json::Object({{"values", NumbersAsJson(rig.chosen)}, {"inputs", inputs}, {"outputs", outputs}});
}

} // namespace

Json NumbersAsJson(const course::Case& chosen) {
    Json numbers = Json::Object({});
    for (const auto& [name, value] : chosen.values)
        numbers.Add({{name, value == std::floor(value) && std::abs(value) < 1e15 ? Json(std::llround(value)) : value}});
    return numbers;
}

ExerciseView::ExerciseView(const course::Exercise& exercise, const Rig& rig, const std::string& name)
    : exercise(exercise), rig(rig), array(*exercise.Find(name)), extent(rig.chosen.ExtentOf(array)),
      palette(PaletteFor(exercise, IsPicture())) {}

std::vector<std::string> ExerciseView::Choices(const course::Exercise& exercise) {
    const course::Argument& usual = *exercise.Find(exercise.display.array);
    std::vector<std::string> names;
    for (const course::Argument& array : exercise.arguments)
        if (&array == &usual || (!exercise.display.asPoints && array.use <= course::Argument::Output &&
                                 array.shape.size() == usual.shape.size() && array.lanes == 1))
            names.push_back(array.name);
    return names;
}

std::pair<float, float> ExerciseView::Span(const std::vector<float>& values) const {
    const std::vector<course::Formula>& range = exercise.display.range;
    if (!range.empty() && array.name == exercise.display.array)
        return {range[0].Evaluate(rig.chosen.values), range[1].Evaluate(rig.chosen.values)};
    std::pair span = {std::numeric_limits<float>::max(), std::numeric_limits<float>::lowest()};
    for (const float value : values)
        if (std::isfinite(value))
            span = {std::min(span.first, value), std::max(span.second, value)};
    return span.first < span.second ? span
           : span.first == span.second
               ? std::pair(span.first - std::abs(span.first) - 1, span.first + std::abs(span.first) + 1)
               : std::pair(0.0F, 1.0F);
}

std::vector<float> ExerciseView::Heights() const {
    const std::vector<double> values = rig.Read(array.name);
    std::vector<float> heights(extent.Elements());
    for (std::size_t i = 0; i < heights.size(); i++) {
        const double value = values[i * extent.lanes];
        const bool isUnwritten = array.ScalarBytes() > 1 && value == course::UnwrittenIn(array);
        heights[i] = isUnwritten ? std::numeric_limits<float>::quiet_NaN() : static_cast<float>(value);
    }
    return heights;
}

std::pair<std::vector<float>, std::vector<float>> ExerciseView::Points() const {
    std::vector<float> positions;
    std::vector<float> velocities;
    const auto add = [&](double x, double y, double speed) { // x and y are from 0 to 1
        if (x >= 0 && x <= 1 && y >= 0 && y <= 1) {
            positions.insert(positions.end(), {static_cast<float>(1.8 * x - 0.9), static_cast<float>(1.8 * y - 0.9)});
            velocities.insert(velocities.end(), {static_cast<float>(speed), 0});
        }
    };
    const std::vector<float> heights = Heights();
    const auto [lower, upper] = Span(heights);
    if (!exercise.display.asPoints) {
        for (std::size_t i = 0; i < heights.size(); i += 1 + heights.size() / mostPlotted)
            add((static_cast<double>(i) + 0.5) / static_cast<double>(heights.size()),
                0.03 + 0.94 * (heights[i] - lower) / (upper - lower), 0.5);
        return {positions, velocities};
    }
    const std::vector<double> places = rig.Read(array.name);
    std::vector<double> speeds(extent.Elements(), 1);
    if (const course::Argument* moving = exercise.Find(exercise.display.speeds)) {
        const std::vector<double> values = rig.Read(moving->name);
        for (std::size_t i = 0; i < speeds.size() && i * moving->lanes < values.size(); i++)
            speeds[i] = std::hypot(values[i * moving->lanes], values[i * moving->lanes + 1]);
    }
    double sum = 1e-30;
    for (const double speed : speeds)
        sum += std::isfinite(speed) ? speed : 0;
    for (std::size_t i = 0; i < speeds.size(); i++) // the mean speed is in the middle of the palette
        add((places[i * extent.lanes] - lower) / (upper - lower),
            (places[i * extent.lanes + 1] - lower) / (upper - lower),
            std::isfinite(speeds[i]) ? speeds[i] * static_cast<double>(speeds.size()) / sum / 2 : 0);
    return {positions, velocities};
}

PointCloud ExerciseView::CloudOf(const std::pair<std::vector<float>, std::vector<float>>& points) const {
    return {points.first, points.second, points.first.size() > 1000 ? 0.008F : 0.02F, 1, &palette};
}

void ExerciseView::Show(Window& window) const {
    if (!IsPicture())
        return window.Show(CloudOf(Points()));
    const std::vector<float> heights = Heights();
    const auto [lower, upper] = Span(heights);
    window.Show(HeightField{heights, extent.columns, extent.rows, lower, upper, &palette, Projection::Map, 0, false});
}

Image ExerciseView::Paint() const {
    const std::vector<float> heights = Heights();
    const auto [lower, upper] = Span(heights);
    Image image(extent.columns, extent.rows, 3);
    for (std::size_t i = 0; i < heights.size(); i++) {
        const float position = (heights[i] - lower) / (upper - lower);
        const Colour colour = palette.At(position > 0 ? std::min(position, 1.0F) : 0);
        for (std::size_t channel = 0; channel < 3; channel++)
            image.pixels[3 * i + channel] = static_cast<std::uint8_t>(std::lround(colour[channel]));
    }
    return image;
}

void ExerciseView::Save(const std::string& path) const {
    if (Extension(path) == ".png")
        return WritePng(path, IsPicture() ? Paint() : PaintPoints(CloudOf(Points())));
    if (Extension(path) == ".json")
        return WriteFile(path, AllAsJson(exercise, rig).Text() + '\n');
    const char kind = array.IsReal() ? 'f' : array.scalar[0] == 'u' ? 'u' : 'i';
    const std::vector<char> bytes = rig.Download(array.name);
    WriteFile(path, NpyHeader(AxesOf(array, extent), fmt::format("{}{}", kind, array.ScalarBytes()))
                        .append(bytes.begin(), bytes.end()));
}

} // namespace gpgpu
