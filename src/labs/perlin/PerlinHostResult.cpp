#include "labs/perlin/PerlinHostResult.h"

#include "files/AtomicFile.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {
namespace {

using Values = Event::Values;

Values FirstOf(const Values& values, std::size_t count) {
    return {values.begin(), values.begin() + static_cast<std::ptrdiff_t>(std::min(count, values.size()))};
}

double Extreme(const Values& values, bool least) {
    return least ? *std::min_element(values.begin(), values.end()) : *std::max_element(values.begin(), values.end());
}

/// `own` are the groups' values that `found` should be the extreme of, and `other` those of the other buffer.
std::string CauseOfWrongBound(double found, bool least, const Values& own, const Values& other, const Values& pixels) {
    const char* ownName = least ? "workgroup_min" : "workgroup_max";
    if (found == 0)
        return "A 0 takes part: the search starts from 0, or it runs over more elements than were read back. Start "
               "from the first "
               "group's value, since all values may have the same sign.";
    if (std::abs(found) < 1e-30)
        return "FLT_MIN, or numeric_limits<float>::min(), is the smallest positive float. Start from the first group's "
               "value.";
    if (std::abs(found) == double{Event::unwritten})
        return "The search takes in elements that no group has written: the buffer and the loop are longer than the "
               "number of groups.";
    if (found == Extreme(other, least))
        return fmt::format("That is the {} value of the other buffer. The two are mixed up: as arguments, in the "
                           "reads, or in the search.",
                           least ? "smallest" : "largest");
    if (found == Extreme(other, !least))
        return "That is the other end of the range, so the two are the wrong way round.";
    if (found == Extreme(own, !least))
        return fmt::format("That is the {} value in {}, so the comparison is the wrong way round.",
                           least ? "largest" : "smallest", ownName);
    if (found == Extreme(pixels, least))
        return "That is the extreme of the pixels themselves. The device has done that work: take it from the groups' "
               "values.";
    if (const auto at = std::find(own.begin(), own.end(), found); at != own.end())
        return fmt::format("That is the value of group {}, so the search leaves some of the {} groups out.",
                           at - own.begin(), own.size());
    if (found == std::trunc(Extreme(own, least)))
        return "The fraction is lost: the value passes through an integer.";
    return fmt::format("It is no value of {}, and the cause is unknown.", ownName);
}

struct LevelModel {
    const char* cause;
    std::function<double(double value, double lowest, double highest)> level;
};

std::string CauseOfWrongLevels(const Values& levels, const Values& noise, double lowest, double highest,
                               const PictureShape& shape) {
    const auto exact = [&](std::size_t i) { return 255 * (noise[i] - lowest) / (highest - lowest); };
    // Within one level, since a mistake may come with or without rounding; and modulo 256, as a cast to a byte is.
    const auto share = [&](const std::function<double(std::size_t)>& expected, double slack) {
        std::size_t fitting = 0;
        for (std::size_t i = 0; i < shape.Pixels(); i++)
            fitting += std::abs(std::remainder(levels[i] - expected(i), 256)) <= slack ? 1 : 0;
        return static_cast<double>(fitting) / static_cast<double>(shape.Pixels());
    };
    const auto fits = [&](const std::function<double(std::size_t)>& expected, double slack = 1) {
        return share(expected, slack) > 0.995;
    };

    if (fits([&](std::size_t i) { return std::floor(exact(i)); }, 0))
        return "The fraction is cut off, which is what a cast does. Round to the nearest level first.";
    if (fits([&](std::size_t i) { return std::ceil(exact(i)); }, 0))
        return "Every value is rounded up. Round to the nearest level.";
    for (const double half : {0.0, 0.5})
        if (fits([&](std::size_t i) { return std::floor(exact(i) * 256 / 255 + half); }, 0))
            return "The values are multiplied by 256. The top level is 255, and 256 wraps round to 0.";
    if (Extreme(levels, false) <= 1)
        return Extreme(levels, false) == 0 ? "All pixels are 0: they are not filled in yet, or a value becomes an "
                                             "integer before it is multiplied by 255."
                                           : "The values are brought to between 0 and 1, and not multiplied by 255.";
    if (std::all_of(levels.begin(), levels.end(), [](double level) { return level == 0 || level == 255; }))
        return "A value becomes an integer before it is multiplied by 255, so only black and white are left.";
    const std::vector<LevelModel> models = {
        {"The lowest value is not subtracted first.",
         [](double v, double lo, double hi) { return 255 * v / (hi - lo); }},
        {"The lowest value is added, where it should be subtracted.",
         [](double v, double lo, double hi) { return 255 * (v + lo) / (hi - lo); }},
        {"The division is by the highest value, and should be by the whole range.",
         [](double v, double lo, double hi) { return 255 * (v - lo) / hi; }},
        {"The values are not divided by the range.", [](double v, double lo, double) { return 255 * (v - lo); }},
        {"The values are only divided by the highest one, and the lowest is not used.",
         [](double v, double, double hi) { return 255 * v / hi; }},
        {"The values are only multiplied by 255, and the range is not used.",
         [](double v, double, double) { return 255 * v; }},
        {"The range is taken to be -1 to 1. Use the one that was found.",
         [](double v, double, double) { return 127.5 * (v + 1); }},
        {"The picture is its own negative: the lowest value should be black.",
         [](double v, double lo, double hi) { return 255 * (hi - v) / (hi - lo); }}};
    for (const LevelModel& model : models)
        if (fits([&](std::size_t i) { return model.level(noise[i], lowest, highest); }) ||
            fits([&](std::size_t i) { return std::clamp(model.level(noise[i], lowest, highest), 0.0, 255.0); }))
            return model.cause;
    const std::size_t columns = shape.columns;
    if (fits([&](std::size_t i) { return exact((shape.rows - 1 - i / columns) * columns + i % columns); }))
        return "The picture is upside down: row 0 belongs on top.";
    if (columns == shape.rows && fits([&](std::size_t i) { return exact(i % columns * columns + i / columns); }))
        return "Rows and columns are exchanged: a pixel's index is row * width + column.";
    const double zeros = share([](std::size_t) { return 0; }, 0);
    if (const double right = share(exact, 0.51); right > 0.001 && right + zeros >= 1)
        return fmt::format("{:.1f}% of the pixels are right and the rest are 0, so a loop leaves some out.",
                           100 * right);
    return "No usual mistake gives these levels, so the cause is unknown.";
}

} // namespace

PictureShape::PictureShape(const HostRun& run) {
    const Event& launch = *run.All(Event::Launches).front();
    const auto side = [&](const std::string& name, std::size_t axis) {
        return launch.List("values " + name).empty()
                   ? static_cast<std::size_t>(launch.List("items")[axis])
                   : static_cast<std::size_t>(std::max(launch.Number("values " + name), 0.0));
    };
    columns = side("width", 0);
    rows = side("height", 1);
    for (const Event* each : run.All(Event::Launches))
        if (const Values& group = each->List("group"); !group.empty() && group[0] * group[1] > 0) {
            const Values& items = each->List("items");
            groups = std::max(groups, static_cast<std::size_t>(items[0] / group[0] *
                                                               ((items[1] + each->List("offset")[1]) / group[1])));
        }
}

void CheckRange(const HostRun& run) {
    const PictureShape shape(run);
    const Event& result = *run.Last(Event::Launched);
    const Event& shown = *run.Last(Event::Shows);
    const Values minima = FirstOf(result.List("values workgroup_min"), shape.groups);
    const Values maxima = FirstOf(result.List("values workgroup_max"), shape.groups);
    if (shown.Number("lowest") == 0 && shown.Number("highest") == 0 && Extreme(minima, true) < 0 &&
        Extreme(maxima, false) > 0)
        RejectAt(&shown, "ShowTerrain is given the range 0 to 0",
                 "It is not found yet: take the smallest of the groups' minima, and the largest of their maxima.");
    for (const bool least : {true, false}) {
        const Values& own = least ? minima : maxima;
        const double found = shown.Number(least ? "lowest" : "highest");
        if (found != Extreme(own, least))
            RejectAt(
                nullptr,
                fmt::format(
                    "with groups whose values run from {:.6g} to {:.6g}, the {} value given to ShowTerrain is {:.6g}",
                    Extreme(minima, true), Extreme(maxima, false), least ? "lowest" : "highest", found),
                CauseOfWrongBound(found, least, own, least ? maxima : minima,
                                  FirstOf(shown.List("values"), shape.Pixels())));
    }
}

void CheckPngCall(const HostRun& run) {
    const PictureShape shape(run);
    const Event* png = run.Last(Event::WritesPng);
    if (png == nullptr)
        run.Missing("WritePng is not called yet",
                    "Give it a file's name, one unsigned char for each pixel, the width and the height.");
    if (Extension(png->Text("path")) != ".png")
        RejectAt(png, fmt::format("the picture is written to '{}'", png->Text("path")), "Its name should end in .png.");
    if (png->Size("columns") != shape.columns || png->Size("rows") != shape.rows)
        RejectAt(png,
                 fmt::format("the picture is {} x {}, and WritePng is told {} x {}", shape.columns, shape.rows,
                             png->Number("columns"), png->Number("rows")),
                 "It takes the width and then the height, in pixels.");
    if (const std::size_t count = png->List("values").size(); count != shape.Pixels())
        RejectAt(png, fmt::format("WritePng is given {} bytes for {} pixels", count, shape.Pixels()),
                 count == 2 * shape.Pixels()
                     ? "push_back() adds to the end, so a vector that has its size already becomes twice as long."
                 : count == 0 ? "The vector is empty: reserve() only makes room, and resize() gives it elements."
                              : "It takes one unsigned char for each pixel.");
}

void CheckLevels(const HostRun& run) {
    const PictureShape shape(run);
    const Event& shown = *run.Last(Event::Shows);
    const Values& noise = shown.List("values");
    const Values& levels = run.Last(Event::WritesPng)->List("values");
    const double lowest = shown.Number("lowest");
    const double highest = shown.Number("highest");
    if (!(highest > lowest))
        Reject("the picture is flat", "Perlin noise is 0 at whole numbers, so look at the scale.");
    for (std::size_t i = 0; i < shape.Pixels(); i++)
        if (const double exact = 255 * (noise[i] - lowest) / (highest - lowest); !(std::abs(levels[i] - exact) <= 0.51))
            RejectAt(nullptr,
                     fmt::format("pixel ({}, {}) has the value {:.4f} in a range of {:.4f} to {:.4f}, so it should be "
                                 "{:.2f} rounded, and is {}",
                                 i % shape.columns, i / shape.columns, noise[i], lowest, highest, exact, levels[i]),
                     CauseOfWrongLevels(levels, noise, lowest, highest, shape));
}

} // namespace gpgpu
