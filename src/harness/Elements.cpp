#include "harness/Elements.h"

#include <cstdint>
#include <cstring>
#include <type_traits>

namespace gpgpu {
namespace {

/// Calls `use` with a value of that type.
void WithScalar(const std::string& scalar, const auto& use) {
    const auto ifNamed = [&](const char* name, auto value) {
        if (scalar == name)
            use(value);
    };
    ifNamed("char", std::int8_t{});
    ifNamed("uchar", std::uint8_t{});
    ifNamed("short", std::int16_t{});
    ifNamed("ushort", std::uint16_t{});
    ifNamed("int", std::int32_t{});
    ifNamed("uint", std::uint32_t{});
    ifNamed("long", std::int64_t{});
    ifNamed("ulong", std::uint64_t{});
    ifNamed("float", float{});
    ifNamed("double", double{});
}

} // namespace

void Encode(std::span<const double> numbers, const std::string& scalar, void* bytes) {
    WithScalar(scalar, [&]<typename Scalar>(Scalar value) {
        for (std::size_t i = 0; i < numbers.size(); i++) {
            if constexpr (std::is_integral_v<Scalar>) // what does not fit wraps round
                value = static_cast<Scalar>(static_cast<std::int64_t>(numbers[i]));
            else
                value = static_cast<Scalar>(numbers[i]);
            std::memcpy(static_cast<char*>(bytes) + i * sizeof value, &value, sizeof value);
        }
    });
}

void Decode(const void* bytes, const std::string& scalar, std::span<double> numbers) {
    WithScalar(scalar, [&](auto value) {
        for (std::size_t i = 0; i < numbers.size(); i++) {
            std::memcpy(&value, static_cast<const char*>(bytes) + i * sizeof value, sizeof value);
            numbers[i] = static_cast<double>(value);
        }
    });
}

} // namespace gpgpu
