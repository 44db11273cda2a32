#include "maps/RecipeSliders.h"

#include "noise/RecipeData.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gpgpu {

RecipeSliders::RecipeSliders(const noise::Recipe& recipe) {
    using Kind = noise::ParameterType::Kind;
    for (const noise::RecipeNumber& number : recipe.Data().numbers) {
        const Kind kind = number.parameter != nullptr ? number.parameter->kind : Kind::Real;
        const double reach = kind == Kind::Seed   ? 999
                             : kind == Kind::Real ? std::max(3 * std::abs(number.value), 1.0)
                                                  : std::max(2 * number.value, 12.0);
        const noise::Interval valid =
            number.parameter != nullptr && kind != Kind::Seed ? number.parameter->valid : noise::Interval{-1e9, 1e9};
        const double lower = kind == Kind::Seed                      ? 0
                             : valid.lower > 0 && kind == Kind::Real ? number.value / 10
                                                                     : -reach;
        // What follows ## is not shown, and tells sliders of the same name apart.
        sliders.push_back({fmt::format("{}##{}", number.label, sliders.size()), kind != Kind::Real,
                           static_cast<float>(std::max(lower, valid.lower)),
                           static_cast<float>(std::min(reach, valid.upper))});
    }
}

std::optional<std::string> RecipeSliders::Draw(Panel& panel, const noise::Recipe& recipe) const {
    std::optional<std::string> text;
    for (std::size_t i = 0; i < sliders.size(); i++) {
        const Slider& slider = sliders[i];
        const noise::RecipeNumber& number = recipe.Data().numbers.at(i);
        auto real = static_cast<float>(number.value);
        auto whole = static_cast<int>(std::clamp(number.value, -1e9, 1e9));
        if (slider.whole
                ? panel.Slider(slider.label, whole, static_cast<int>(slider.lower), static_cast<int>(slider.upper))
                : panel.Slider(slider.label, real, slider.lower, slider.upper))
            text = std::string(recipe.Data().text)
                       .replace(number.offset, number.length,
                                slider.whole ? std::to_string(whole) : fmt::format("{:.4g}", real));
    }
    return text;
}

} // namespace gpgpu
