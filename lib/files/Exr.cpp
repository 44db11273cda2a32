#include "files/Exr.h"

namespace gpgpu {
namespace {

std::string BytesOf(const auto&... values) {
    std::string bytes;
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
    return bytes;
}

std::string Attribute(const std::string& name, const std::string& type, const std::string& value) {
    return name + '\0' + type + '\0' + BytesOf(static_cast<std::int32_t>(value.size())) + value;
}

} // namespace

std::string ExrHeader(std::int32_t width, std::int32_t height) {
    constexpr std::int32_t magic = 20000630;
    constexpr std::int32_t version = 2;
    constexpr std::int32_t floatPixels = 2;
    const std::string window = BytesOf(0, 0, width - 1, height - 1);
    std::string header = BytesOf(magic, version);
    header += Attribute("channels", "chlist", BytesOf('Y', '\0', floatPixels, 0, 1, 1, '\0'));
    header += Attribute("compression", "compression", BytesOf('\0'));
    header += Attribute("dataWindow", "box2i", window) + Attribute("displayWindow", "box2i", window);
    header += Attribute("lineOrder", "lineOrder", BytesOf('\0')); // top first
    header += Attribute("pixelAspectRatio", "float", BytesOf(1.0F));
    header += Attribute("screenWindowCenter", "v2f", BytesOf(0.0F, 0.0F));
    header += Attribute("screenWindowWidth", "float", BytesOf(1.0F)) + '\0';

    // Then a table of where each row starts.
    const std::uint64_t rowBytes = 8 + 4 * static_cast<std::uint64_t>(width);
    const std::uint64_t first = header.size() + 8 * static_cast<std::uint64_t>(height);
    for (std::int32_t row = 0; row < height; row++)
        header += BytesOf(first + rowBytes * row);
    return header;
}

std::string ExrRowHeader(std::int32_t row, std::int32_t width) {
    return BytesOf(row, 4 * width);
}

} // namespace gpgpu
