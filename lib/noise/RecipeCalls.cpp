#include "noise/RecipeCalls.h"

#include "base/Strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gpgpu::noise {

void CallBinder::FailUnknown(std::string_view word) const {
    if (const NodeType* type = FindType(word); type != nullptr && type->IsCallable())
        recipe.Fail(word, fmt::format("{0} needs parentheses; did you mean '{0}({1})'?", word,
                                      type->inputs.empty() ? "" : "..."));
    std::string suggestion = DidYouMean(word, names);
    for (const NodeType& type : NodeTypes())
        if (suggestion.empty() && type.IsCallable())
            suggestion = ReplaceAll(DidYouMean(word, {type.name}), "'?", "()'?");
    recipe.Fail(word, fmt::format("'{}' is not defined above this line{}", word.substr(0, 60), suggestion));
}

Node CallBinder::ToNode(const Term& term) const {
    if (term.kind == Term::Word)
        FailUnknown(term.at);
    if (term.kind == Term::List)
        recipe.Fail(term.at, "a list can only be the points of curve or terrace");
    return term.node ? *term.node : At(term.at, [&] { return Node(term.number); });
}

double CallBinder::ToNumber(const Term& term, const std::string& what) const {
    if (term.kind == Term::Word)
        FailUnknown(term.at);
    if (term.kind != Term::Number)
        recipe.Fail(term.at,
                    fmt::format("{} must be a number, not {}", what, term.kind == Term::List ? "a list" : "a node"));
    return term.number;
}

void CallBinder::Bind(NodeData& data, std::size_t index, const Term& term) const {
    const NodeType& type = data.Type();
    const ParameterType& parameter = type.parameters[index];
    const std::string what = type.name + ": " + parameter.name;
    if (parameter.kind == ParameterType::List || parameter.kind == ParameterType::Pairs) {
        if (term.kind != Term::List || term.pairs != (parameter.kind == ParameterType::Pairs))
            recipe.Fail(term.at, fmt::format("{} must be a list, as in {}", what, type.Signature()));
        data.points = term.items;
    } else if (parameter.kind == ParameterType::Seed) {
        const double seed = ToNumber(term, what);
        if (!term.exact && (seed != std::floor(seed) || std::abs(seed) > 0x1p53))
            recipe.Fail(term.at, what + " must be a whole number that fits in 64 bits");
        data.seed = term.exact ? *term.exact : static_cast<std::uint64_t>(static_cast<std::int64_t>(seed));
    } else if (parameter.kind == ParameterType::Choice ||
               (parameter.kind == ParameterType::Flag && term.kind != Term::Number)) {
        // By its text, so that `fade=cubic` works even in a recipe that has a value called cubic.
        const std::vector<std::string> choices =
            parameter.kind == ParameterType::Flag ? std::vector<std::string>{"false", "true"} : parameter.choices;
        const auto found = std::find(choices.begin(), choices.end(), Lower(term.at));
        if (found == choices.end())
            recipe.Fail(term.at, fmt::format("{} is one of {}{}", what, Join(choices), DidYouMean(term.at, choices)));
        data.numbers[index] = static_cast<double>(found - choices.begin());
    } else {
        data.numbers[index] = ToNumber(term, what);
        At(term.at, [&] { CheckParameter(type, parameter, term.number); });
    }
}

Node CallBinder::Call(const NodeType& type, std::string_view at, std::vector<CallArgument>& arguments) const {
    NodeData data{type.op, std::vector<Node>(type.inputs.size(), 0.0)};
    std::vector<std::string> slots = type.inputs;
    for (const ParameterType& parameter : type.parameters) {
        slots.push_back(parameter.name);
        data.numbers.push_back(parameter.fallback);
    }
    std::vector<bool> given(slots.size());
    for (std::size_t position = 1; position < arguments.size(); position++)
        if (!arguments[position - 1].name.empty() && arguments[position].name.empty())
            recipe.Fail(arguments[position].value.at,
                        "after an argument with a name, the rest need names too (decimals take a point, not a comma)");
    for (std::size_t position = 0; position < arguments.size(); position++) {
        CallArgument& argument = arguments[position];
        const bool byName = !argument.name.empty();
        const std::string_view place = byName ? argument.name : argument.value.at;
        const std::size_t slot =
            byName ? std::find(slots.begin(), slots.end(), argument.name) - slots.begin() : position;
        if (slot >= slots.size())
            recipe.Fail(place, byName ? fmt::format("{} has no parameter '{}'{}", type.Signature(), argument.name,
                                                    DidYouMean(argument.name, slots))
                                      : "one argument too many for " + type.Signature());
        if (given[slot])
            recipe.Fail(place, fmt::format("{} is given twice", slots[slot]));
        given[slot] = true;
        if (slot < type.inputs.size()) {
            data.inputs[slot] = ToNode(argument.value);
        } else {
            Bind(data, slot - type.inputs.size(), argument.value);
            argument.parameter = &type.parameters[slot - type.inputs.size()];
        }
    }
    for (std::size_t slot = 0; slot < type.inputs.size() - type.optionalInputs; slot++)
        if (!given[slot])
            recipe.Fail(at, fmt::format("the input {} is missing from {}", slots[slot], type.Signature()));
    return At(at, [&] { return MakeNode(data); });
}

} // namespace gpgpu::noise
