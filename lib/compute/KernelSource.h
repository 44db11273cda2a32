// A kernel file as the driver should see it. Includes are expanded here and not by the driver, because drivers trip
// over spaces in -I and cache builds without noticing that a header changed.
#pragma once

#include "base/Path.h"

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

struct KernelSource {
    std::string name;                 ///< as the user would write it
    std::string text;                 ///< with #line directives, so that errors name the user's own lines
    std::vector<Path> files;          ///< everything that was read from disk
    std::vector<std::string> headers; ///< the text of each file that is included

    /// Whether `word` stands in the code, outside comments and strings.
    bool Mentions(std::string_view word) const;
};

/// Reads the file. A bare name that is no file here, such as "Addition.cl", is looked up among the shipped kernels.
KernelSource LoadKernel(const std::string& typedPath);

/// The file and, as far as they can be told, its includes.
std::vector<Path> FilesOfKernel(const std::string& typedPath);

/// A shipped kernel, whatever the current folder holds; `name` is relative to kernels/.
KernelSource LoadShippedKernel(const std::string& name);

/// Gives a file's decoded text, or nothing if there is no such file.
using SourceReader = std::function<std::optional<std::string>(const Path&)>;

/// Expands `text`. A header that `read` does not find beside the including file may be a shipped one.
std::string ExpandIncludes(const std::string& text, const Path& path, const SourceReader& read);

} // namespace gpgpu
