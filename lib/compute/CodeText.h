// What can be told about a source from its words alone. Whatever takes a grammar is asked of the compiler.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

/// The same text with comments and literals blanked, so that offsets and lines still match.
std::string CodeOnly(std::string_view text);

/// The runs of letters, digits and underscores, and each other character, without comments, literals and #line.
std::vector<std::string> TokensOf(std::string_view text);

/// The same for two texts that differ only in comments and spacing.
std::string Fingerprint(std::string_view text);

/// The functions that are declared as kernels, CUDA's way included, each once.
std::vector<std::string> KernelsDeclaredIn(std::string_view text);
bool DeclaresKernel(std::string_view text, const std::string& name);

} // namespace gpgpu
