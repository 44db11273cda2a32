#include "base/Text.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

namespace gpgpu {
namespace {

using namespace std::string_view_literals;

/// UTF-16 (`width` 2) or UTF-32 (`width` 4).
std::string FromWide(std::string_view bytes, std::size_t width, bool bigEndian) {
    const auto unitAt = [&](std::size_t at) {
        char32_t unit = 0;
        for (std::size_t i = 0; i < width; i++)
            unit = unit << 8 | static_cast<unsigned char>(bytes[at + (bigEndian ? i : width - 1 - i)]);
        return unit;
    };
    std::string text;
    for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
        char32_t code = unitAt(at);
        if (code >> 10 == 0x36 && at + 2 * width <= bytes.size() && unitAt(at + width) >> 10 == 0x37) {
            at += width; // a surrogate pair
            code = 0x10000 + ((code & 0x3FF) << 10) + (unitAt(at) & 0x3FF);
        }
        AppendUtf8(text, code > 0x10FFFF ? 0xFFFD : code);
    }
    return text;
}

/// Keeps well-formed UTF-8 and reads every other byte as Windows-1252, so a file that mixes both works too.
std::string FromNarrow(std::string_view bytes) {
    static constexpr std::array<char16_t, 32> from0x80 = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    std::string text;
    text.reserve(bytes.size() + 1);
    while (!bytes.empty()) {
        const char32_t byte = static_cast<unsigned char>(bytes[0]);
        const Utf8Character character = FirstCharacter(bytes).value_or(
            Utf8Character{byte >= 0x80 && byte < 0xA0 ? char32_t{from0x80[byte - 0x80]} : byte, 1});
        AppendUtf8(text, character.code);
        bytes.remove_prefix(character.length);
    }
    return text;
}

std::string ToUtf8(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
        return FromWide(bytes, 4, bytes[0] == 0);
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
        return FromWide(bytes, 2, bytes[0] == '\xFE');
    // Without a mark, UTF-16 gives itself away by a zero in every other byte.
    std::array<std::size_t, 2> zeros{};
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 512);
    for (std::size_t i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    if (std::max(zeros[0], zeros[1]) > sample / 4)
        return FromWide(bytes, 2, zeros[0] > zeros[1]);
    return FromNarrow(bytes);
}

} // namespace

bool IsFile(const Path& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

Path ResolveInputPath(const std::string& typed) {
    std::string turned = typed;
    std::replace(turned.begin(), turned.end(), '\\', '/');
    std::error_code ignored;
    return !std::filesystem::exists(Path(typed), ignored) && std::filesystem::exists(Path(turned), ignored) ? turned
                                                                                                            : typed;
}

std::string ReadBytes(const Path& path, std::size_t maxBytes) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
        throw InputError(fmt::format("{} is a folder; name a file in it", path.string()));
    std::ifstream file(path.c_str(), std::ios::binary);
    if (!file)
        throw InputError(fmt::format("cannot read {}: {}; check the name and the folder", path.string(),
                                     std::generic_category().message(errno)));
    std::string bytes;
    std::array<char, 1 << 16> piece{};
    while (file.read(piece.data(), piece.size()).gcount() > 0) {
        bytes.append(piece.data(), static_cast<std::size_t>(file.gcount()));
        if (bytes.size() > maxBytes)
            throw InputError(fmt::format("{} is too large: the limit for this kind of file is {} KB", path.string(),
                                         maxBytes >> 10));
    }
    if (file.bad())
        throw InputError(fmt::format("reading {} failed part of the way through", path.string()));
    return bytes;
}

std::string ReadText(const Path& path, std::size_t maxBytes) {
    return DecodeText(ReadBytes(path, maxBytes), path.string());
}

std::string DecodeText(std::string_view bytes, const std::string& name) {
    const std::string decoded = ToUtf8(bytes);
    std::string_view rest = decoded;
    while (rest.starts_with("\xEF\xBB\xBF"))
        rest.remove_prefix(3);
    while (rest.ends_with('\x1A') || rest.ends_with('\0')) // DOS's end-of-file mark, or padding
        rest.remove_suffix(1);
    if (rest.find('\0') != std::string_view::npos || rest.starts_with("{\\rtf"))
        throw InputError(fmt::format("{} is not plain text; save it as a text file (UTF-8)", name));

    std::string text;
    text.reserve(rest.size() + 1);
    for (std::size_t i = 0; i < rest.size(); i++) {
        if (rest[i] != '\r')
            text += rest[i];
        else if (!rest.substr(i + 1).starts_with('\n') && !rest.substr(i + 1).starts_with("\r\n"))
            text += '\n';
    }
    if (!text.ends_with('\n'))
        text += '\n';
    return text;
}

void AppendUtf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
    for (int i = trailing - 1; i >= 0; i--)
        text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

std::optional<Utf8Character> FirstCharacter(std::string_view text) {
    if (text.empty())
        return std::nullopt;
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80)
        return Utf8Character{lead, 1};
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length)
        return std::nullopt;
    char32_t code = lead & (0x7FU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xC0) != 0x80)
            return std::nullopt;
        code = code << 6 | (next & 0x3FU);
    }
    const bool overlong = code < (length == 4 ? 0x10000U : length == 3 ? 0x800U : 0x80U);
    return overlong || code > 0x10FFFF ? std::nullopt : std::optional(Utf8Character{code, length});
}

std::string Escaped(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const std::optional<Utf8Character> character = FirstCharacter(text);
        const unsigned code = character ? static_cast<unsigned>(character->code) : static_cast<unsigned char>(text[0]);
        const std::size_t length = character ? character->length : 1;
        const bool reordersText = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        if (!character || (code < 0x20 && code != '\n') || code == 0x7F)
            shown += fmt::format("\\x{:02x}", code);
        else if ((code >= 0x80 && code < 0xA0) || reordersText)
            shown += fmt::format("\\u{:04x}", code);
        else
            shown += text.substr(0, length);
        text.remove_prefix(length);
    }
    return shown;
}

std::string DescribeForeignCharacter(std::string_view text) {
    struct Known {
        std::u32string_view codes;
        const char* name;
        const char* cure;
    };
    static constexpr std::array<Known, 7> known = {{
        {U"\u201C\u201D\u201E\u00AB\u00BB", "a typographic quote", "type \" instead"},
        {U"\u2018\u2019\u201A\u00B4", "a typographic quote", "type ' instead"},
        {U"\u2212\u2010\u2011\u2012\u2013\u2014", "a typographic minus sign or dash", "type - instead"},
        {U"\u00A0\u202F\u2007", "a non-breaking space", "type an ordinary space instead"},
        {U"\u2002\u2003\u2009\u3000", "a typographic space", "type an ordinary space instead"},
        {U"\u200B\u200C\u200D\u2060\uFEFF\u00AD", "an invisible character", "delete it, or retype the line"},
        {U"\u00D7\u00B7\u22C5\u2217", "a multiplication sign", "type * instead"},
    }};
    const char32_t code = FirstCharacter(text).value_or(Utf8Character{0xFFFD, 1}).code;
    const auto number = static_cast<unsigned>(code);
    for (const Known& entry : known)
        if (entry.codes.find(code) != std::u32string_view::npos)
            return fmt::format("{} (U+{:04X}), as slides and word processors make; {}", entry.name, number, entry.cure);
    return fmt::format("the character U+{:04X}, which is allowed in comments only; use plain ASCII in code", number);
}

} // namespace gpgpu
