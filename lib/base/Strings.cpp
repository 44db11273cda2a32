#include "base/Strings.h"

#include "base/Random.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <system_error>

#ifndef __cpp_lib_to_chars
#if !__has_include(<fast_float/fast_float.h>)
#error "This standard library cannot parse a double; install fast_float (libfast-float-dev, or fast-float in vcpkg)"
#endif
#include <fast_float/fast_float.h>
#endif

namespace gpgpu {
namespace {

constexpr std::string_view base64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

auto FromChars(std::string_view text, auto& value) {
    return std::from_chars(text.data(), text.data() + text.size(), value);
}

#ifndef __cpp_lib_to_chars
auto FromChars(std::string_view text, double& value) {
    return fast_float::from_chars(text.data(), text.data() + text.size(), value);
}
#endif

template <typename T>
std::optional<T> ParseWhole(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    T value{};
    const auto [end, error] = FromChars(text, value);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

/// Insertions, deletions, changes and swaps of neighbours each count as one edit.
std::size_t EditDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    for (std::size_t i = 1; i <= a.size(); i++) {
        const std::vector<std::size_t> twoAbove = above;
        above = row;
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); j++) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], twoAbove[j - 2] + 1);
        }
    }
    return row.back();
}

} // namespace

std::string Lower(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return lower;
}

std::string_view Trim(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::vector<std::string_view> Split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string Join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string joined;
    for (const std::string& part : parts)
        joined.append(&part == parts.data() ? "" : separator).append(part);
    return joined;
}

std::string ReplaceAll(std::string text, std::string_view from, std::string_view to) {
    std::size_t at = text.find(from);
    if (at == std::string::npos)
        return text;
    std::string replaced;
    std::size_t done = 0;
    for (; at != std::string::npos; at = text.find(from, done)) {
        replaced.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    return replaced.append(text, done);
}

std::string WithoutSpaces(std::string_view text) {
    std::string squeezed(text);
    std::erase_if(squeezed, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
    return squeezed;
}

bool IsWordCharacter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

std::string FoldName(std::string_view name) {
    std::string folded = Lower(name);
    std::erase_if(folded, [](char c) { return c == '_' || !IsWordCharacter(c); });
    return folded;
}

std::optional<double> ParseNumber(std::string_view text) {
    const std::optional<double> value = ParseWhole<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> ParseInteger(std::string_view text) {
    return ParseWhole<std::int64_t>(text);
}

std::optional<std::uint64_t> ParseSeed(std::string_view text) {
    if (const auto value = ParseInteger(text))
        return static_cast<std::uint64_t>(*value);
    return ParseWhole<std::uint64_t>(text);
}

std::string DidYouMean(std::string_view word, const std::vector<std::string>& candidates) {
    const std::string lower = Lower(word.substr(0, 64));
    std::size_t nearest = 2 + lower.size() / 4;
    std::string suggestion;
    for (const std::string& candidate : candidates) {
        const bool shortened = lower.size() >= 3 && candidate.starts_with(lower);
        const std::size_t distance = shortened ? 1 : EditDistance(lower, Lower(candidate.substr(0, 64)));
        if (distance < nearest && distance < lower.size()) {
            nearest = distance;
            suggestion = fmt::format("; did you mean '{}'?", candidate);
        }
    }
    return suggestion;
}

std::string Digest(std::string_view text) {
    std::array<std::uint64_t, 2> state = {1, 2};
    for (const char c : text) {
        state[0] = Mix64(state[0] + state[1] + static_cast<unsigned char>(c));
        state[1] = Mix64(state[1] + 1) ^ state[0];
    }
    return fmt::format("{:016x}{:016x}", state[0], state[1]);
}

std::string ToBase64(std::string_view bytes) {
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        std::uint32_t bits = 0;
        for (std::size_t i = at; i < at + 3; i++)
            bits = bits << 8 | (i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0);
        for (std::size_t i = 0; i < 4; i++)
            text += at + i <= bytes.size() ? base64Digits[bits >> (18 - 6 * i) & 63] : '=';
    }
    return text;
}

std::string FromBase64(std::string_view text) {
    std::string bytes;
    std::uint32_t bits = 0;
    int count = 0;
    for (const char letter : text)
        if (const std::size_t digit = base64Digits.find(letter); digit != std::string_view::npos) {
            bits = bits << 6 | static_cast<std::uint32_t>(digit);
            if ((count += 6) >= 8)
                bytes += static_cast<char>(bits >> (count -= 8));
        }
    return bytes;
}

std::string DescribeBytes(double bytes) {
    if (bytes >= 0x1p30)
        return fmt::format("{:.1f} GB", bytes / 0x1p30);
    return bytes >= 0x1p20 ? fmt::format("{:.0f} MB", bytes / 0x1p20) : fmt::format("{:.0f} KB", bytes / 0x1p10);
}

} // namespace gpgpu
