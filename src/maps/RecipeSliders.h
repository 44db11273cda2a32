// A slider for every number in a recipe. Moving one rewrites the text, which stays the only description of the graph.
#pragma once

#include "view/Panel.h"

#include <gpgpu/Noise.h>

#include <optional>
#include <string>
#include <vector>

namespace gpgpu {

class RecipeSliders {
public:
    /// The sliders' ranges come from these numbers, and stay put while they move.
    explicit RecipeSliders(const noise::Recipe& recipe);

    /// The new text, if the user moved one.
    std::optional<std::string> Draw(Panel& panel, const noise::Recipe& recipe) const;

private:
    struct Slider {
        std::string label;
        bool whole;
        float lower;
        float upper;
    };
    std::vector<Slider> sliders;
};

} // namespace gpgpu
