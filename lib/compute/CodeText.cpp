#include "compute/CodeText.h"

#include "base/Strings.h"

#include <algorithm>
#include <utility>

namespace gpgpu {

std::string CodeOnly(std::string_view text) {
    std::string code(text);
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view rest = text.substr(at);
        std::size_t length = 0;
        if (rest.starts_with("//")) {
            length = std::min(rest.find('\n'), rest.size());
        } else if (rest.starts_with("/*")) {
            length = std::min(rest.find("*/", 2), rest.size() - 2) + 2;
        } else if (rest[0] == '"' || rest[0] == '\'') {
            for (length = 1; length < rest.size() && rest[length] != rest[0] && rest[length] != '\n'; length++)
                length += rest[length] == '\\' ? 1 : 0;
            length = std::min(length + 1, rest.size());
        }
        for (std::size_t i = at; i < at + length; i++)
            code[i] = text[i] == '\n' ? '\n' : ' ';
        at += std::max<std::size_t>(length, 1);
    }
    return code;
}

std::vector<std::string> TokensOf(std::string_view text) {
    const std::string code = CodeOnly(text);
    std::vector<std::string> tokens;
    for (std::string_view line : Split(code, '\n')) {
        if (line.starts_with("#line "))
            continue;
        while (!line.empty()) {
            const std::size_t word = std::find_if_not(line.begin(), line.end(), IsWordCharacter) - line.begin();
            const std::string_view token = line.substr(0, std::max<std::size_t>(word, 1));
            if (static_cast<unsigned char>(token[0]) > ' ')
                tokens.emplace_back(token);
            line.remove_prefix(token.size());
        }
    }
    return tokens;
}

std::string Fingerprint(std::string_view text) {
    return Join(TokensOf(text), " ");
}

std::vector<std::string> KernelsDeclaredIn(std::string_view text) {
    const std::vector<std::string> tokens = TokensOf(text);
    std::vector<std::string> names;
    bool inHead = false; // between the keyword and the name
    int depth = 0;       // of an attribute's brackets
    for (std::size_t i = 0; i + 1 < tokens.size(); i++) {
        const std::string& token = tokens[i];
        if (token == "kernel" || token == "__kernel" || token == "__global__") {
            inHead = true;
            depth = 0;
        } else if (token == "(" || token == ")") {
            depth += token == "(" ? 1 : -1;
        } else if (token == ";" || token == "{" || token == "=") {
            inHead = false;
        } else if (depth == 0 && tokens[i + 1] == "(" && token != "__attribute__" && std::exchange(inHead, false) &&
                   IsWordCharacter(token[0]) && std::count(names.begin(), names.end(), token) == 0) {
            names.push_back(token);
        }
    }
    return names;
}

bool DeclaresKernel(std::string_view text, const std::string& name) {
    const std::vector<std::string> names = KernelsDeclaredIn(text);
    return std::count(names.begin(), names.end(), name) > 0;
}

} // namespace gpgpu
