// A path that takes every std::string as UTF-8. On Windows, std::filesystem::path would take it in a legacy code page.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace gpgpu {

class Path : public std::filesystem::path {
public:
    Path() = default;
    Path(std::filesystem::path other) : path(std::move(other)) {}
    Path(std::string_view utf8) : path(FromUtf8(utf8)) {}
    Path(const std::string& utf8) : Path(std::string_view(utf8)) {}
    Path(const char* utf8) : Path(std::string_view(utf8)) {}

private:
    /// Elsewhere a name is any bytes, and must stay as it is.
    static path FromUtf8(std::string_view utf8) {
        if constexpr (sizeof(value_type) == 1)
            return utf8;
        else
            return std::u8string(utf8.begin(), utf8.end());
    }
};

} // namespace gpgpu
