// The one place where bytes from a user's file become text.
#pragma once

#include "base/Path.h"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace gpgpu {

/// The path as typed if it exists, else with Windows separators turned round if that exists.
Path ResolveInputPath(const std::string& typed);
bool IsFile(const Path& path);

std::string ReadBytes(const Path& path, std::size_t maxBytes);
std::string ReadText(const Path& path, std::size_t maxBytes);

/// UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ending becomes UTF-8 in which every line ends in "\n".
std::string DecodeText(std::string_view bytes, const std::string& name);

struct Utf8Character {
    char32_t code = 0;
    std::size_t length = 0;
};
/// The character at the front of `text`, if it is well-formed UTF-8.
std::optional<Utf8Character> FirstCharacter(std::string_view text);
void AppendUtf8(std::string& text, char32_t code);

/// `text` with its control characters, and any bytes that are not UTF-8, spelled out as in "\x1b". Line breaks stay.
std::string Escaped(std::string_view text);

/// Names the non-ASCII character at the front of `text` and says what to type instead.
std::string DescribeForeignCharacter(std::string_view text);

} // namespace gpgpu
