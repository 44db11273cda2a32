// A colour for every value from 0 to 1, blended between the rows of a small table.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace gpgpu {

using Colour = std::array<float, 3>; ///< red, green and blue from 0 to 255

class Palette {
public:
    /// A table on disk, or the name of a shipped one.
    static Palette Load(const std::string& nameOrFile);
    static Palette Shipped(const std::string& name);
    Palette(std::string text, const std::string& name);

    Colour At(float position) const;
    /// Up to this position the palette shows water, which is drawn level. 0 if it has none.
    float WaterLevel() const { return waterLevel; }

private:
    struct Stop {
        float position;
        Colour colour;
    };
    std::vector<Stop> stops;
    float waterLevel = 0;
};

} // namespace gpgpu
