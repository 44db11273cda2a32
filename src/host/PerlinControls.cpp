#include "host/PerlinControls.h"

#include "base/Random.h"

#include <gpgpu/Error.h>

#include <algorithm>
#include <vector>

namespace gpgpu {

void PerlinControls::Declare(Flags& flags) {
    flags.Value("--size", "WxH", "In pixels (default 512x512)", [this](const std::string& text) {
        constexpr std::size_t maxPixels = 1 << 28;
        const std::vector<std::int64_t> sides = SizeList(text, 2, 2, 1e6);
        width = sides[0];
        height = sides[1];
        if (width * height > maxPixels)
            throw InputError("the lab stops at 16384x16384 pixels or their equal; `gpgpu noise` streams larger maps");
    });
    flags.Number("--scale", "Lattice cells for each pixel (default 0.05)", scale, {1e-9, 1000});
    flags.Choice("--hash", {"integer", "sine"}, "pseudo_rand; integer gives the same picture on every vendor", hash);
    flags.Switch("--improved", "The quintic fade and the 2002 gradient set", improved);
}

std::string PerlinControls::Defines() const {
    return std::string(hash == "sine" ? "-DSINE_HASH " : "") + (improved ? "-DIMPROVED" : "");
}

void PerlinControls::Apply(lab::Settings& settings, std::uint64_t seed) const {
    settings.width = static_cast<int>(width);
    settings.height = static_cast<int>(height);
    settings.scale = scale;
    settings.seed = static_cast<cl_uint>(seed ^ Mix64(seed >> 32)); // the high half counts too
}

PerlinControls::Change PerlinControls::Tune(Window& window, std::uint64_t& seed) {
    if (!atStart)
        atStart = {scale, seed, improved};
    Panel& panel = window.GetPanel();
    const bool wasImproved = improved;
    bool changed = panel.Slider("scale", scale, 0.002F, 0.5F);
    changed |= panel.Seed(seed);
    changed |= panel.Checkbox("improved", improved);
    if (window.GetInput().Pressed('R')) {
        std::tie(scale, seed, improved) = *atStart;
        changed = true;
    }
    return improved != wasImproved ? Change::Build : changed ? Change::Arguments : Change::None;
}

void PerlinControls::ShowTerrain(Window& window, std::span<const float> heights, std::size_t columns, std::size_t rows,
                                 float lowest, float highest) const {
    static const Palette palette = Palette::Shipped("alpine");
    // Hills about as high as a cell is wide look natural at any scale.
    const float relief = std::min(0.3F, 1.2F / (scale * static_cast<float>(std::max(columns, rows))));
    window.Show(HeightField{heights, columns, rows, lowest, highest, &palette, Projection::Terrain, relief});
}

} // namespace gpgpu
