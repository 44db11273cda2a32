// Small string helpers. None of them depends on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

std::string Lower(std::string_view text);
std::string_view Trim(std::string_view text);
std::vector<std::string_view> Split(std::string_view text, char separator);
std::string Join(const std::vector<std::string>& parts, std::string_view separator = ", ");
std::string ReplaceAll(std::string text, std::string_view from, std::string_view to);
std::string WithoutSpaces(std::string_view text);
bool IsWordCharacter(char c);

/// Lower case, letters and digits only: `nr_particles` and `nrParticles` fold to the same key.
std::string FoldName(std::string_view name);

/// The whole of `text` as a finite number.
std::optional<double> ParseNumber(std::string_view text);
std::optional<std::int64_t> ParseInteger(std::string_view text);
/// Any 64-bit integer, signed or not; negative ones wrap round.
std::optional<std::uint64_t> ParseSeed(std::string_view text);

/// "; did you mean 'x'?" for the candidate nearest to `word`, or nothing if none is near.
std::string DidYouMean(std::string_view word, const std::vector<std::string>& candidates);

/// 32 hexadecimal digits that change with the text. They are no guard against forgery.
std::string Digest(std::string_view text);

std::string ToBase64(std::string_view bytes);
/// It passes over all that is no digit of base 64.
std::string FromBase64(std::string_view text);

/// "1.5 GB", "12 MB" or "64 KB".
std::string DescribeBytes(double bytes);

} // namespace gpgpu
