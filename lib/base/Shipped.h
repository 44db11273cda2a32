// The project's kernels, recipes and palettes, embedded at build time so that a lone binary works.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

struct ShippedFile {
    std::string_view path; ///< from the project's root, such as "kernels/Addition.cl"
    std::string_view text;
};

/// Defined in a source file that cmake/Embed.cmake writes.
std::span<const ShippedFile> ShippedFiles();

std::optional<std::string_view> FindShipped(std::string_view path);

/// The names, without their extensions, of the files directly in `folder`.
std::vector<std::string> ShippedNames(std::string_view folder);

} // namespace gpgpu
