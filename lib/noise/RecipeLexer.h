// Cuts a recipe into tokens, and points at places in it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gpgpu::noise {

struct Token {
    enum Kind { Number, Name, Quoted, Symbol, EndOfStatement, EndOfText };

    Kind kind = EndOfText;
    std::string_view text; ///< a view into the recipe, which also gives its place

    bool Is(char symbol) const { return kind == Symbol && text[0] == symbol; }
};

struct RecipeText {
    std::string_view text; ///< from DecodeText()
    std::string name;

    /// The last token is always EndOfText.
    std::vector<Token> Tokens() const;
    /// Throws InputError with the file, the line, the column and a caret under `at`, which is a view into the text.
    [[noreturn]] void Fail(std::string_view at, const std::string& problem) const;
};

} // namespace gpgpu::noise
