// A recursive-descent parser that builds the graph as it goes:
//
//   recipe    = { [name "="] sum (newline | ";") }
//   sum       = product { ("+" | "-") product }
//   product   = signed { ("*" | "/") signed }
//   signed    = ("-" | "+") signed | primary
//   primary   = number | name | name "(" arguments ")" | "(" sum ")" | "[" sums "]"
#include "base/Strings.h"
#include "base/Text.h"
#include "noise/HostFormulas.h"
#include "noise/RecipeCalls.h"
#include "noise/RecipeData.h"

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace gpgpu::noise {
namespace {

constexpr int maxNesting = 200;
constexpr std::size_t maxListLength = 1024;

class Parser {
public:
    Parser(RecipeData& data, const std::string& name) : data(data), recipe{data.text, name}, tokens(recipe.Tokens()) {
        for (const auto& [axis, node] : {std::pair{"x", X()}, {"y", Y()}, {"z", Z()}, {"w", W()}})
            defined[axis] = {.kind = Term::Graph, .node = node};
    }

    void Parse() {
        std::optional<Term> last;
        bool lastIsUnnamed = false;
        while (Peek().kind != Token::EndOfText) {
            if (Peek().kind == Token::EndOfStatement) {
                Take();
                continue;
            }
            if (last && lastIsUnnamed)
                recipe.Fail(last->at,
                            "only the last line is the result, so this one is lost; give it a name, or end it with "
                            "an operator to go on below");
            const bool leadingSign =
                Peek().Is('+') || (Peek().Is('-') && tokens[next + 1].text.data() != Peek().text.data() + 1);
            if (last && leadingSign)
                recipe.Fail(Peek().text, "to continue the line above, put the operator at its end");
            lastIsUnnamed = !AtAssignment();
            last = lastIsUnnamed ? Sum() : Assignment();
            if (Peek().kind != Token::EndOfStatement && Peek().kind != Token::EndOfText)
                recipe.Fail(Peek().text, Peek().Is(',') ? "a comma was not expected here; decimals take a point"
                                                        : "an operator or a new line was expected here");
        }
        if (!last)
            recipe.Fail(Peek().text, "the recipe is empty; try fbm(perlin())");
        data.result = binder.ToNode(*last);
        binder.At(last->at, [&] { Summarize(data.result); });
    }

private:
    const Token& Peek() const { return tokens[next]; }
    const Token& Take() { return tokens[Peek().kind == Token::EndOfText ? next : next++]; }
    bool AtAssignment() const { return Peek().kind == Token::Name && tokens[next + 1].Is('='); }

    bool Skip(char symbol) {
        const bool found = Peek().Is(symbol);
        next += found ? 1 : 0;
        return found;
    }

    void Close(char symbol, const Token& opening) {
        if (Skip(symbol))
            return;
        if (Peek().kind == Token::EndOfText || AtAssignment())
            recipe.Fail(opening.text,
                        fmt::format("this '{}' is never closed, or a comma is missing after it", opening.text));
        recipe.Fail(Peek().text, fmt::format("an operator, a comma or '{}' was expected here", symbol));
    }

    Term Assignment() {
        const std::string_view at = Take().text;
        Take();
        statement = at;
        if (defined.contains(statement))
            recipe.Fail(at, fmt::format("'{}' already has a value; pick another name", at));
        Term value = Sum();
        if (value.kind != Term::List)
            data.named.emplace_back(statement, binder.ToNode(value));
        value.literal.reset();
        names.push_back(statement);
        return defined[std::exchange(statement, "result")] = value;
    }

    Term Sum() {
        Term sum = Product();
        while (Peek().Is('+') || Peek().Is('-')) {
            const Token& sign = Take();
            sum = Combine(sum, sign, Product());
        }
        return sum;
    }

    Term Product() {
        Term product = Signed();
        while (Peek().Is('*') || Peek().Is('/')) {
            const Token& sign = Take();
            product = Combine(product, sign, Signed());
        }
        return product;
    }

    Term Combine(const Term& a, const Token& sign, const Term& b) const {
        const Op op = FindType(sign.text)->op;
        if (op == Op::Divide && b.kind == Term::Number && b.number == 0)
            recipe.Fail(b.at, "this divides by zero");
        if (a.kind == Term::Number && b.kind == Term::Number) {
            const double number = Formula({op}, a.number, b.number, 0);
            if (!std::isfinite(number))
                recipe.Fail(sign.text, "the result is too large a number");
            return {.at = a.at, .number = number};
        }
        const std::vector<Node> inputs = {binder.ToNode(a), binder.ToNode(b)};
        return {.kind = Term::Graph, .at = a.at, .node = binder.At(sign.text, [&] { return MakeNode({op, inputs}); })};
    }

    Term Signed() {
        if (++nesting > maxNesting)
            recipe.Fail(Peek().text,
                        fmt::format("this is nested more than {} deep, which is the limit; name some of the parts",
                                    maxNesting));
        const Token& first = Peek();
        Term term = Skip('+') ? Signed() : Skip('-') ? Negated(Signed(), first) : Primary();
        nesting--;
        return term;
    }

    Term Negated(Term term, const Token& sign) {
        if (term.kind != Term::Number) {
            const Node node = binder.ToNode(term);
            return {.kind = Term::Graph, .at = sign.text, .node = binder.At(sign.text, [&] { return -node; })};
        }
        if (term.literal && sign.text.data() + 1 == term.at.data()) { // the sign is part of the number, for a slider
            RecipeNumber& number = data.numbers[*term.literal];
            number = {number.offset - 1, number.length + 1, -number.value, number.label};
        } else {
            term.literal.reset();
        }
        return {.at = sign.text,
                .number = -term.number,
                .exact = term.exact ? std::optional(0 - *term.exact) : std::nullopt,
                .literal = term.literal};
    }

    Term Primary() {
        const Token& token = Take();
        if (token.kind == Token::Number)
            return Literal(token);
        if (token.kind == Token::Name && Peek().Is('('))
            return Call(token);
        if (token.kind == Token::Name || token.kind == Token::Quoted) {
            const auto found = defined.find(token.text);
            Term term = token.kind == Token::Name && found != defined.end() ? found->second : Term{Term::Word};
            term.at = token.text;
            return term;
        }
        if (token.Is('['))
            return List(token);
        if (!token.Is('('))
            recipe.Fail(token.text, "a number, a name or a node was expected here");
        Term inner = Sum();
        Close(')', token);
        return inner;
    }

    Term Literal(const Token& token) {
        const std::optional<double> number = ParseNumber(token.text);
        if (!number)
            recipe.Fail(token.text,
                        fmt::format("'{}' is not a number; write numbers like 2, 0.5 or 1e-3, and * to multiply",
                                    token.text.substr(0, 40)));
        data.numbers.push_back(
            {static_cast<std::size_t>(token.text.data() - data.text.data()), token.text.size(), *number, statement});
        return {
            .at = token.text, .number = *number, .exact = ParseSeed(token.text), .literal = data.numbers.size() - 1};
    }

    Term List(const Token& opening) {
        Term list{Term::List, opening.text};
        while (!Peek().Is(']')) {
            const Term item = Sum();
            const bool pair = item.kind == Term::List;
            if ((pair && (item.pairs || item.items.size() != 2)) || (!list.items.empty() && pair != list.pairs))
                recipe.Fail(item.at, "a list holds numbers only, or [in, out] pairs only");
            if (list.items.size() > maxListLength)
                recipe.Fail(item.at, "this list is too long; the limit is 256 points");
            list.pairs = pair;
            list.items.insert(list.items.end(), item.items.begin(), item.items.end());
            if (!pair)
                list.items.push_back(binder.ToNumber(item, "a list's item"));
            if (!Skip(','))
                break;
        }
        Close(']', opening);
        return list;
    }

    Term Call(const Token& name) {
        const NodeType* type = FindType(name.text);
        if (type == nullptr) {
            std::vector<std::string> known;
            for (const NodeType& candidate : NodeTypes())
                if (candidate.IsCallable())
                    known.push_back(candidate.name);
            const std::string suggestion = DidYouMean(name.text, known);
            recipe.Fail(name.text,
                        fmt::format("there is no node '{}'{}", name.text.substr(0, 60),
                                    suggestion.empty() ? "; `gpgpu noise --list` shows them all" : suggestion));
        }
        const Token& opening = Take();
        std::vector<CallArgument> arguments;
        while (!Peek().Is(')') && Peek().kind != Token::EndOfText) {
            const std::string_view key = AtAssignment() ? Peek().text : std::string_view();
            next += key.empty() ? 0 : 2;
            arguments.push_back({key, Sum()});
            if (!Skip(','))
                break;
        }
        Close(')', opening);
        Node node = binder.Call(*type, name.text, arguments);
        for (const CallArgument& argument : arguments)
            if (argument.parameter != nullptr && argument.value.literal) {
                data.numbers[*argument.value.literal].parameter = argument.parameter;
                data.numbers[*argument.value.literal].label += " " + argument.parameter->name;
            }
        return {.kind = Term::Graph, .at = name.text, .node = node};
    }

    RecipeData& data;
    RecipeText recipe;
    std::vector<Token> tokens;
    std::size_t next = 0;
    int nesting = 0;
    std::string statement = "result"; ///< the name being defined
    std::map<std::string, Term, std::less<>> defined;
    std::vector<std::string> names;
    CallBinder binder{recipe, names};
};

} // namespace

Recipe::Recipe(const std::string& text, const std::string& name) {
    if (text.size() > maxRecipeBytes)
        throw InputError(fmt::format("{} is too large: the limit for a recipe is {} KB", name, maxRecipeBytes >> 10));
    const auto parsed = std::make_shared<RecipeData>();
    parsed->text = DecodeText(text, name);
    Parser(*parsed, name).Parse();
    data = parsed;
}

const Node& Recipe::Result() const {
    return data->result;
}

const Node& Recipe::Named(const std::string& name) const {
    for (const auto& [known, node] : data->named)
        if (known == name)
            return node;
    throw InputError(fmt::format("the recipe has no value called '{}'; it has {}{}", name,
                                 data->named.empty() ? "no names" : Join(Names()), DidYouMean(name, Names())));
}

std::vector<std::string> Recipe::Names() const {
    std::vector<std::string> names;
    names.reserve(data->named.size());
    for (const auto& entry : data->named)
        names.push_back(entry.first);
    return names;
}

} // namespace gpgpu::noise
