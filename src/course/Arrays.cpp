#include "course/Arrays.h"

#include "base/Random.h"
#include "course/Toml.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace gpgpu::course {
namespace {

/// Discs of random shades on a slope, from 0 to 1. A little noise keeps neighbours from being alike.
std::vector<double> PaintDiscs(const Extent& extent, Random& random) {
    const auto rows = static_cast<double>(extent.rows);
    const auto columns = static_cast<double>(extent.columns);
    struct Disc {
        double x, y, radius;
        std::array<double, 16> shades;
    };
    std::array<Disc, 14> discs{};
    for (Disc& disc : discs) {
        disc = {random.Uniform(0, columns), random.Uniform(0, rows),
                random.Uniform(0.04, 0.17) * std::max(rows, columns)};
        std::generate(disc.shades.begin(), disc.shades.end(), [&] { return random.Uniform(0.1, 0.9); });
    }
    std::vector<double> shades(extent.Scalars());
    for (std::size_t i = 0; i < extent.Elements(); i++) {
        const std::size_t row = i / extent.columns;
        const auto x = static_cast<double>(i % extent.columns);
        const auto y = static_cast<double>(row);
        const auto top = std::find_if(discs.begin(), discs.end(), [&](const Disc& disc) {
            return (x - disc.x) * (x - disc.x) + (y - disc.y) * (y - disc.y) < disc.radius * disc.radius;
        });
        for (std::size_t lane = 0; lane < extent.lanes; lane++)
            shades[i * extent.lanes + lane] =
                (top != discs.end() ? top->shades[lane] : 0.2 * x / columns + 0.1 * y / rows) + random.Uniform(0, 0.1);
    }
    return shades;
}

std::vector<double> Filled(const Argument& array, const Case& chosen, Random random) {
    const Extent extent = chosen.ExtentOf(array);
    std::vector<double> values(extent.Scalars(), array.fill == Argument::Unwritten ? UnwrittenIn(array) : 0);
    if (array.fill == Argument::Unwritten || array.fill == Argument::Zeros)
        return values;
    if (array.fill == Argument::Picture)
        values = PaintDiscs(extent, random);
    else
        std::generate(values.begin(), values.end(), [&] { return random.Uniform(0, 1); });
    const auto [lower, upper] = chosen.RangeOf(array);
    for (double& value : values)
        value = array.IsReal() ? static_cast<float>(lower + value * (upper - lower))
                               : std::min(upper, std::floor(lower + value * (upper + 1 - lower)));
    return values;
}

std::string KeyOf(const Case& chosen) {
    return fmt::format("{}; seed {}", chosen.sizes, chosen.seed);
}

} // namespace

double UnwrittenIn(const Argument& array) {
    // A float is small enough for what is added to it to show. Scratch may be taken for an index, which then stays
    // within the guard zone.
    return array.IsReal()                                                                    ? -7777.75
           : (array.use != Argument::Output && !array.isSwapped) || array.ScalarBytes() == 1 ? 113
           : array.ScalarBytes() == 2                                                        ? 30583
                                                                                             : 1592572655;
}

Arrays StartOf(const Exercise& exercise, const Case& chosen) {
    Arrays arrays;
    for (const Argument& array : exercise.arguments)
        if (!array.IsNumber() && array.use != Argument::Local)
            arrays.emplace(array.name, Filled(array, chosen, Random(Mix64(chosen.seed) + arrays.size() + 1)));
    return arrays;
}

std::string WriteRecord(const Mistake& mistake, const std::vector<Case>& cases, const std::vector<Results>& results) {
    std::string text = fmt::format("sentence = {}\nversion = {}\n", InQuotes(mistake.sentence), formatVersion);
    for (std::size_t i = 0; i < cases.size(); i++) {
        text += fmt::format("\n[case.{}]\n", InQuotes(KeyOf(cases[i])));
        if (!results[i].harm.empty())
            text += fmt::format("harm = {}\n", InQuotes(results[i].harm));
        for (const auto& [name, values] : results[i].outputs) {
            text += fmt::format("outputs.{} = [", name);
            for (const double value : values)
                text += fmt::format("{:.10g},", value);
            text += "]\n";
        }
    }
    return text;
}

std::optional<Results> ReadRecord(const Exercise& exercise, const Mistake& mistake, const Case& chosen) {
    const Toml top = Toml::Parse(exercise.TextOf(mistake.file), exercise.PathOf(mistake.file));
    top.CheckVersion(formatVersion);
    const Toml* recorded = top.Need("case", "{}").Find(KeyOf(chosen));
    if (recorded == nullptr)
        return std::nullopt;
    Results results = {{}, recorded->TextOf("harm")};
    for (const Toml& array : recorded->TableOf("outputs"))
        for (const Toml& value : array.items)
            results.outputs[array.key].push_back(value.number);
    return results;
}

} // namespace gpgpu::course
