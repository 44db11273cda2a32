// Turns a call's arguments into a node, by the node table.
#pragma once

#include "noise/Graph.h"
#include "noise/RecipeLexer.h"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::noise {

/// The value of an expression.
struct Term {
    enum Kind { Number, Graph, List, Word };

    Kind kind = Number;
    std::string_view at; ///< where it starts in the text; a word is its own text
    double number = 0;
    std::optional<std::uint64_t> exact = {}; ///< a whole number in all its 64 bits, for seeds
    std::optional<Node> node = {};
    std::vector<double> items = {}; ///< a list's numbers; pairs lie flat
    bool pairs = false;
    std::optional<std::size_t> literal = {}; ///< which of the recipe's numbers, if it is just one of them
};

struct CallArgument {
    std::string_view name; ///< empty if it goes by position
    Term value;
    const ParameterType* parameter = nullptr; ///< set by Call()
};

class CallBinder {
public:
    /// `names` are those that the recipe has defined so far.
    CallBinder(const RecipeText& recipe, const std::vector<std::string>& names) : recipe(recipe), names(names) {}

    Node Call(const NodeType& type, std::string_view at, std::vector<CallArgument>& arguments) const;
    /// A number becomes a constant.
    Node ToNode(const Term& term) const;
    double ToNumber(const Term& term, const std::string& what) const;

    /// Runs `make`, and gives any InputError from it a place in the text.
    auto At(std::string_view at, const auto& make) const {
        try {
            return make();
        } catch (const InputError& error) {
            recipe.Fail(at, error.what());
        }
    }

private:
    [[noreturn]] void FailUnknown(std::string_view word) const;
    void Bind(NodeData& data, std::size_t index, const Term& term) const;

    const RecipeText& recipe;
    const std::vector<std::string>& names;
};

} // namespace gpgpu::noise
