#include "maps/Layout.h"

#include "base/Strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace gpgpu {

std::string Unit::Path(std::string pattern) const {
    pattern = ReplaceAll(ReplaceAll(std::move(pattern), "{x}", std::to_string(x)), "{y}", std::to_string(y));
    return ReplaceAll(std::move(pattern), "{frame}", fmt::format("{:04}", frame));
}

Layout::Layout(const NoiseOptions& options, noise::Grid grid)
    : whole(std::move(grid)), tiles(options.tiles), edge(options.sharedEdge ? 1 : 0),
      frames(std::max<std::int64_t>(options.frames, 1)),
      velocity(options.loop ? std::array<double, 3>{} : options.map.velocity.value_or(defaultVelocity)) {
    if (Tiles() == 1)
        return;
    if (whole.size.size() < 2 || whole.size[0] - edge < tiles[0] || whole.size[1] - edge < tiles[1])
        throw InputError(fmt::format("--size is too small to cut into {}x{} tiles; it is the size of the whole map",
                                     tiles[0], tiles[1]));
    const auto even = [&](std::size_t a) { return (whole.size[a] - 1 + tiles[a] / 2) / tiles[a] * tiles[a] + 1; };
    if (options.sharedEdge && (even(0) != whole.size[0] || even(1) != whole.size[1]))
        throw InputError(
            fmt::format("with --shared-edge, each side less one must divide by the number of tiles; try --size {}x{}",
                        even(0), even(1)));
}

Unit Layout::operator[](std::int64_t index) const {
    Unit unit{whole, index % tiles[0], index / tiles[0] % tiles[1], index / Tiles()};
    for (std::size_t a = 0; a < 2 && Tiles() > 1; a++) {
        const auto border = [&](std::int64_t tile) { return (whole.size[a] - edge) * tile / tiles[a]; };
        const std::int64_t tile = a == 0 ? unit.x : unit.y;
        unit.grid.origin[a] += border(tile);
        unit.grid.size[a] = border(tile + 1) - border(tile) + edge;
    }
    for (std::size_t a = 0; a < 3; a++)
        unit.grid.shift[a] += velocity[a] * static_cast<double>(unit.frame);
    return unit;
}

} // namespace gpgpu
