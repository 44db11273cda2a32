// SplitMix64: the same numbers from every compiler, which <random>'s distributions do not promise.
#pragma once

#include <cstdint>

namespace gpgpu {

/// A one-to-one scramble in which every bit of the result depends on every bit of `x`. Mix64(0) is 0.
constexpr std::uint64_t Mix64(std::uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

class Random {
public:
    explicit Random(std::uint64_t seed) : state(Mix64(seed)) {}

    std::uint64_t Next() { return Mix64(state += 0x9E3779B97F4A7C15U); }
    double Uniform(double lower, double upper) {
        return lower + (upper - lower) * static_cast<double>(Next() >> 11) * 0x1p-53;
    }

private:
    std::uint64_t state;
};

} // namespace gpgpu
