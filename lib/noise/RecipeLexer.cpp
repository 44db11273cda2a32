#include "noise/RecipeLexer.h"

#include "base/Strings.h"
#include "base/Text.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>

namespace gpgpu::noise {
namespace {

bool IsDigit(char c) {
    return c >= '0' && c <= '9';
}

/// Takes in letters too, so that "2x" is one bad number and not two tokens.
std::size_t WordLength(std::string_view rest, bool number) {
    std::size_t length = 1;
    for (; length < rest.size(); length++) {
        const char c = rest[length];
        const bool exponentSign = (c == '-' || c == '+') && (rest[length - 1] == 'e' || rest[length - 1] == 'E');
        if (!IsWordCharacter(c) && !(number && (c == '.' || exponentSign)))
            break;
    }
    return length;
}

Token FirstToken(const RecipeText& recipe, std::string_view rest) {
    const char c = rest[0];
    if (IsDigit(c) || (c == '.' && rest.size() > 1 && IsDigit(rest[1])))
        return {Token::Number, rest.substr(0, WordLength(rest, true))};
    if (IsWordCharacter(c))
        return {Token::Name, rest.substr(0, WordLength(rest, false))};
    if (c == '\n' || c == ';')
        return {Token::EndOfStatement, rest.substr(0, 1)};
    if (c == '"' || c == '\'') {
        const std::size_t close = rest.find_first_of(std::string{c, '\n'}, 1);
        if (close == std::string_view::npos || rest[close] != c)
            recipe.Fail(rest, "this quote is never closed");
        return {Token::Quoted, rest.substr(1, close - 1)};
    }
    if (static_cast<unsigned char>(c) >= 0x80)
        recipe.Fail(rest, "this is " + DescribeForeignCharacter(rest));
    if (c == '^' || rest.starts_with("**"))
        recipe.Fail(rest, "there is no operator for powers; write power(a, b)");
    if (rest.starts_with("//"))
        recipe.Fail(rest, "a comment starts with #");
    if (std::string_view("+-*/()[],=").find(c) == std::string_view::npos)
        recipe.Fail(rest, "this character has no meaning in a recipe");
    return {Token::Symbol, rest.substr(0, 1)};
}

} // namespace

std::vector<Token> RecipeText::Tokens() const {
    std::vector<Token> tokens;
    int depth = 0;
    for (std::string_view rest = text; !rest.empty();) {
        if (rest[0] == ' ' || rest[0] == '\t' || rest[0] == '#') {
            rest.remove_prefix(rest[0] == '#' ? std::min(rest.find('\n'), rest.size()) : 1);
            continue;
        }
        const Token token = FirstToken(*this, rest);
        rest.remove_prefix(token.text.size() + (token.kind == Token::Quoted ? 2 : 0));
        depth += token.Is('(') || token.Is('[') ? 1 : token.Is(')') || token.Is(']') ? -1 : 0;
        // A line goes on inside brackets, and after an operator.
        const bool unfinished = depth > 0 || (!tokens.empty() && tokens.back().kind == Token::Symbol &&
                                              !tokens.back().Is(')') && !tokens.back().Is(']'));
        if (token.kind != Token::EndOfStatement || token.text != "\n" || !unfinished)
            tokens.push_back(token);
    }
    const std::size_t last = text.find_last_not_of(" \t\n");
    tokens.push_back({Token::EndOfText, text.substr(last == std::string_view::npos ? 0 : last + 1, 0)});
    return tokens;
}

void RecipeText::Fail(std::string_view at, const std::string& problem) const {
    const auto offset = static_cast<std::size_t>(at.data() - text.data());
    const std::string_view before = text.substr(0, offset);
    const std::size_t lineStart = before.rfind('\n') + 1; // 0 on the first line
    const auto characters = [](std::string_view bytes) {
        return static_cast<std::size_t>(
            std::count_if(bytes.begin(), bytes.end(), [](char c) { return (c & 0xC0) != 0x80; }));
    };
    const auto visible = [](std::string_view part) { return Escaped(ReplaceAll(std::string(part), "\t", " ")); };
    // Of a very long line, only the part around the caret.
    const std::size_t shownStart = std::max(lineStart, offset - std::min<std::size_t>(offset, 80));
    const std::string_view shown =
        text.substr(shownStart, std::min<std::size_t>(text.find('\n', offset) - shownStart, 120));
    throw InputError(fmt::format("{}:{}:{}: {}\n  {}\n  {}^", name, 1 + std::count(before.begin(), before.end(), '\n'),
                                 1 + characters(before.substr(lineStart)), problem, visible(shown),
                                 std::string(characters(visible(before.substr(shownStart))), ' ')));
}

} // namespace gpgpu::noise
