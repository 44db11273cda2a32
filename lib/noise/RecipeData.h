// What the parser makes of a recipe.
#pragma once

#include "noise/Graph.h"

#include <string>
#include <utility>
#include <vector>

namespace gpgpu::noise {

inline constexpr std::size_t maxRecipeBytes = 256 << 10;

/// A number as written in the text, for a slider to rewrite.
struct RecipeNumber {
    std::size_t offset = 0;
    std::size_t length = 0;
    double value = 0;
    std::string label;
    const ParameterType* parameter = nullptr; ///< if the number is a whole argument by itself
};

struct RecipeData {
    std::string text; ///< decoded
    Node result = 0.0;
    std::vector<std::pair<std::string, Node>> named;
    std::vector<RecipeNumber> numbers;
};

} // namespace gpgpu::noise
