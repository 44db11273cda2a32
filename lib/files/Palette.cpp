#include "files/Palette.h"

#include "base/Shipped.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "files/Table.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t maxPaletteBytes = 1 << 20;

struct PaletteColumns {
    std::size_t position = 0;
    std::vector<std::size_t> colour; ///< one for #RRGGBB, or three
};

PaletteColumns FindPaletteColumns(const Table& table, const std::string& name) {
    if (table.Header().empty() && table.Columns() == 2)
        return {0, {1}};
    if (table.Header().empty() && table.Columns() == 4)
        return {0, {1, 2, 3}};
    const auto anyOf = [&](std::initializer_list<const char*> spellings) {
        std::optional<std::size_t> found;
        for (const char* spelling : spellings)
            found = found ? found : table.FindColumn(spelling);
        return found;
    };
    const auto position = anyOf({"position", "value", "pos", "t", "height", "stop"});
    const auto hex = anyOf({"colour", "color", "hex"});
    const std::array rgb = {anyOf({"r", "red"}), anyOf({"g", "green"}), anyOf({"b", "blue"})};
    if (position && rgb[0] && rgb[1] && rgb[2])
        return {*position, {*rgb[0], *rgb[1], *rgb[2]}};
    if (position && hex)
        return {*position, {*hex}};
    throw InputError(fmt::format("{}: a palette has the columns position, r, g, b or position, colour", name));
}

Colour ReadColour(const Table& table, std::size_t row, const std::vector<std::size_t>& columns) {
    Colour colour{};
    if (columns.size() == 3) {
        for (std::size_t i = 0; i < 3; i++) {
            const double level = table.Number(row, columns[i]);
            if (level < 0 || level > 255)
                table.Fail(row, fmt::format("the colour value {} is outside 0 to 255", level));
            colour[i] = static_cast<float>(level);
        }
        return colour;
    }
    std::string_view hex = table.Cell(row, columns[0]);
    hex.remove_prefix(hex.starts_with('#') ? 1 : 0);
    unsigned rgb = 0;
    if (hex.size() != 6 || std::from_chars(hex.data(), hex.data() + 6, rgb, 16).ptr != hex.data() + 6)
        table.Fail(row, fmt::format("'{}' is not a colour; write it like #3A7D44", table.Cell(row, columns[0])));
    return {static_cast<float>(rgb >> 16), static_cast<float>(rgb >> 8 & 255), static_cast<float>(rgb & 255)};
}

} // namespace

Palette Palette::Load(const std::string& nameOrFile) {
    const Path path = ResolveInputPath(nameOrFile);
    return IsFile(path) ? Palette(ReadText(path, maxPaletteBytes), nameOrFile) : Shipped(nameOrFile);
}

Palette Palette::Shipped(const std::string& name) {
    if (const auto text = FindShipped("palettes/" + ReplaceAll(Lower(name), "gray", "grey") + ".csv"))
        return {std::string(*text), name};
    const std::vector<std::string> names = ShippedNames("palettes");
    throw InputError(
        fmt::format("'{}' is neither a file nor one of the palettes {}{}", name, Join(names), DidYouMean(name, names)));
}

Palette::Palette(std::string text, const std::string& name) {
    const Table table(std::move(text), name, {"position", "r", "red", "colour", "color", "hex"});
    const PaletteColumns columns = FindPaletteColumns(table, name);
    const std::optional<std::size_t> water = table.FindColumn("water");
    std::vector<double> positions;
    for (std::size_t row = 0; row < table.Rows(); row++)
        positions.push_back(table.Number(row, columns.position));
    const auto [lowest, highest] = std::minmax_element(positions.begin(), positions.end());
    if (*lowest == *highest || *highest - *lowest > 1e30)
        throw InputError(fmt::format("{}: a palette needs at least two rows at different positions", name));

    // Positions in other units, such as metres or percent, are stretched over 0 to 1.
    const double lower = *lowest < 0 || *highest > 1 ? *lowest : 0;
    const double span = *lowest < 0 || *highest > 1 ? *highest - *lowest : 1;
    float brightest = 0;
    for (std::size_t row = 0; row < table.Rows(); row++) {
        const Stop stop{static_cast<float>((positions[row] - lower) / span), ReadColour(table, row, columns.colour)};
        if (water && !table.Cell(row, *water).empty() && table.Number(row, *water) != 0)
            waterLevel = std::max(waterLevel, stop.position);
        brightest = std::max({brightest, stop.colour[0], stop.colour[1], stop.colour[2]});
        stops.push_back(stop);
    }
    if (columns.colour.size() == 3 && brightest <= 1) // fractions, as plotting libraries write them
        for (Stop& stop : stops)
            for (float& level : stop.colour)
                level *= 255;
    std::stable_sort(stops.begin(), stops.end(), [](const Stop& a, const Stop& b) { return a.position < b.position; });
}

Colour Palette::At(float position) const {
    const auto above = std::upper_bound(stops.begin(), stops.end(), position,
                                        [](float value, const Stop& stop) { return value < stop.position; });
    if (above == stops.begin() || above == stops.end())
        return (above == stops.begin() ? stops.front() : stops.back()).colour;
    const Stop& below = *(above - 1);
    const float t = (position - below.position) / (above->position - below.position);
    Colour colour{};
    for (std::size_t i = 0; i < 3; i++)
        colour[i] = below.colour[i] + t * (above->colour[i] - below.colour[i]);
    return colour;
}

} // namespace gpgpu
