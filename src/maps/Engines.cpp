#include "maps/Engines.h"

#include "base/Strings.h"
#include "cli/Console.h"
#include "files/AtomicFile.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

using Size = std::array<std::int64_t, 2>;

struct Engine {
    std::vector<std::string> extensions; ///< the first is the default
    std::int64_t defaultSide;
    Size (*nearest)(Size);
    const char* rule;
    const char* advice;
};

Size NearestOf(const std::vector<Size>& valid, Size size) {
    const auto distance = [&](const Size& other) {
        return std::abs(other[0] - size[0]) + std::abs(other[1] - size[1]);
    };
    return *std::min_element(valid.begin(), valid.end(),
                             [&](const Size& a, const Size& b) { return distance(a) < distance(b); });
}

Size NearestForUnity(Size size) {
    std::vector<Size> valid;
    for (std::int64_t side = 32; side <= 4096; side *= 2)
        valid.push_back({side + 1, side + 1});
    return NearestOf(valid, size);
}

Size NearestForUnreal(Size size) {
    std::vector<Size> valid;
    for (const std::int64_t section : {255, 127, 63, 31, 15, 7})
        for (const std::int64_t component : {2 * section, section}) {
            const auto side = [&](std::int64_t wanted) {
                return 1 + component * std::clamp<std::int64_t>((wanted - 1 + component / 2) / component, 1, 32);
            };
            valid.push_back({side(size[0]), side(size[1])});
        }
    return NearestOf(valid, size);
}

Size NearestForGodot(Size size) {
    return {std::clamp<std::int64_t>(size[0], 2, 16384), std::clamp<std::int64_t>(size[1], 2, 16384)};
}

const std::map<std::string, Engine> engines = {
    {"unity",
     {{".raw", ".r16"},
      513,
      NearestForUnity,
      "square, and a power of two plus one from 33 to 4097",
      "import it as 16 bits in Windows byte order; the top row is first, so flip it vertically"}},
    {"unreal",
     {{".png", ".r16"},
      505,
      NearestForUnreal,
      "1 to 32 components of 1 or 2 sections of 7, 15, 31, 63, 127 or 255 quads along each side, plus one; the "
      "usual sides are 127, 253, 505, 1009, 2017, 4033 and 8129",
      "the top row is first, and the range below spans 0 to 65535"}},
    {"godot",
     {{".exr"}, 513, NearestForGodot, "2 to 16384 on each side", "the top row is first, and the heights are floats"}},
    {"blender",
     {{".exr", ".obj"},
      512,
      [](Size size) { return size; },
      "",
      "the top row is first; an .exr has floats, to be read as non-colour data, and an .obj has y up"}},
};

} // namespace

void FitEngine(NoiseOptions& options) {
    const Engine& engine = engines.at(options.engine);
    options.bits = "16";
    if (options.common.outputs.empty())
        options.common.outputs.emplace_back(options.tiles[0] * options.tiles[1] > 1 ? "heightmap_x{x}_y{y}"
                                                                                    : "heightmap");
    for (std::string& path : options.common.outputs)
        path += Extension(path).empty() ? engine.extensions[0] : "";
    const auto suits = [&](const std::string& path) {
        return std::count(engine.extensions.begin(), engine.extensions.end(), Extension(path)) > 0;
    };
    if (std::none_of(options.common.outputs.begin(), options.common.outputs.end(), suits))
        throw InputError(fmt::format("--for {} writes {}; end the name {} in that, or leave its extension off",
                                     options.engine, Join(engine.extensions, " or "), options.common.outputs[0]));

    // The rule is for each file, so for a tile.
    const std::int64_t edge = options.sharedEdge ? 1 : 0;
    const auto wholeOf = [&](Size tile) {
        return std::vector{(tile[0] - edge) * options.tiles[0] + edge, (tile[1] - edge) * options.tiles[1] + edge};
    };
    std::vector<std::int64_t>& size = options.map.size;
    if (size.empty())
        size = wholeOf({engine.defaultSide, engine.defaultSide});
    if (size.size() != 2)
        throw InputError("a height map has two axes; give a size like 513x513");
    const Size tile =
        engine.nearest({(size[0] - edge) / options.tiles[0] + edge, (size[1] - edge) / options.tiles[1] + edge});
    if (const auto valid = wholeOf(tile); valid != size)
        throw InputError(fmt::format(
            "{}x{} does not suit {}, where each height map is {}. The nearest that does is --size {}x{}", size[0],
            size[1], options.engine, *engine.rule != 0 ? engine.rule : "as large as the next", valid[0], valid[1]));
    Note(fmt::format("for {}: {}", options.engine, engine.advice));
}

} // namespace gpgpu
