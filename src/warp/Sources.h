// The text of the files that a program's lines are numbered by.
#pragma once

#include "base/Path.h"
#include "warp/Profile.h"

#include <string>
#include <vector>

namespace gpgpu::warp {

/// What Oclgrind calls the text that a program hands it.
constexpr const char* unnamedSource = "input.cl";

/// Follows the #line directives in `source`. The first file is `unnamedSource`.
std::vector<SourceFile> SplitByLineMarks(const std::string& source);

/// The file that the compiler calls `name`, from `folder`: one of `marked`, or else a header on disk. It has no lines
/// if it is neither.
SourceFile FindSource(const std::vector<SourceFile>& marked, const Path& folder, const Path& name);

} // namespace gpgpu::warp
