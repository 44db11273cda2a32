#include "trace/ArgumentTypes.h"

#include "base/Strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>

namespace gpgpu::trace {
namespace {

template <typename T>
T BitsAs(std::span<const std::byte> value) {
    T result{};
    std::memcpy(&result, value.data(), sizeof result);
    return result;
}

/// Such as 1024 or 0.25, and not what a float makes of a large integer. A fraction may have up to `digits`.
template <typename Real>
bool LooksTyped(Real value, int digits) {
    const double size = std::abs(value);
    if (!(size >= 1e-4 && size <= 1 << 24) || value == 2) // the bits of 2 are a power of two
        return false;
    if (size == std::floor(size))
        return size <= 1 << 20 || std::fmod(size, 64) == 0;
    return digits > 0 && static_cast<Real>(ParseNumber(fmt::format("{:.{}g}", value, digits)).value_or(0)) == value;
}

/// An integer with such a name may hold any bits.
bool HoldsBits(const Argument& argument) {
    const std::string name = Lower(argument.name);
    const auto mentions = [&](const char* word) { return name.find(word) != std::string::npos; };
    constexpr std::array always = {"seed", "hash", "mask", "key", "bits", "pattern", "magic", "state", "salt", "nonce"};
    constexpr std::array ifUnsigned = {"val", "fill", "colo"};
    return std::any_of(always.begin(), always.end(), mentions) ||
           (argument.type.name[0] == 'u' && std::any_of(ifUnsigned.begin(), ifUnsigned.end(), mentions));
}

template <typename Real, typename Whole>
std::optional<Finding> JudgeBits(const Kernel& kernel, std::size_t index, std::span<const std::byte> value,
                                 const char* realName) {
    const Argument& argument = kernel.arguments[index];
    const auto real = BitsAs<Real>(value);
    const auto whole = BitsAs<Whole>(value);
    const auto finding = [&](Severity severity, const std::string& given, const std::string& seen) {
        const std::string& type = argument.type.name;
        return Finding{"argument-type", severity, "clSetKernelArg",
                       fmt::format("{} is declared as {}, and is given {}. OpenCL copies the bits and converts "
                                   "nothing, so the kernel sees {}. Pass a "
                                   "cl_{}, or in Python a numpy.{}{}.",
                                   kernel.NameOf(index), type, given, seen, type,
                                   type == realName ? "float"
                                   : type[0] == 'u' ? "uint"
                                                    : "int",
                                   8 * value.size())};
    };
    if (argument.type.name == realName) {
        // As a float, an integer is next to 0, or if negative a NaN that no arithmetic gives. 2^23 is FLT_MIN.
        const bool plain =
            whole > -(1 << 22) && (whole < 1 << 23 || (whole > 1 << 23 && whole <= 1 << 28 && whole % 1024 == 0));
        if (whole != 0 && plain && (whole != 1 || Lower(argument.name).find("eps") == std::string::npos))
            return finding(Severity::Error, fmt::format("the integer {}", whole), fmt::format("{:.3g}", real));
    } else if (LooksTyped(real, argument.type.name[0] == 'u' ? 0 : 4) && !HoldsBits(argument)) {
        return finding(real == std::floor(real) ? Severity::Error : Severity::Warning,
                       fmt::format("the bits of the {} {}", realName, real), std::to_string(whole));
    }
    return std::nullopt;
}

} // namespace

std::optional<std::int64_t> WholeValue(const Type& type, std::span<const std::byte> value) {
    if (value.size() != type.bytes)
        return std::nullopt;
    if (type.name == "int" || type.name == "uint")
        return BitsAs<std::int32_t>(value);
    if (type.name == "long" || type.name == "ulong")
        return BitsAs<std::int64_t>(value);
    return std::nullopt;
}

std::optional<Finding> JudgeArgumentType(const Kernel& kernel, std::size_t index, std::span<const std::byte> value) {
    const Type& type = kernel.arguments[index].type;
    if (kernel.arguments[index].space != Argument::Private || type.name != type.scalar || value.size() != type.bytes)
        return std::nullopt;
    if (type.bytes == 4)
        return JudgeBits<float, std::int32_t>(kernel, index, value, "float");
    if (type.bytes == 8)
        return JudgeBits<double, std::int64_t>(kernel, index, value, "double");
    return std::nullopt;
}

} // namespace gpgpu::trace
