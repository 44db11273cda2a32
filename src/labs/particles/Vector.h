// Complex numbers serve as 2D vectors: abs() is the length, and arg() the direction.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <complex>
#include <string>

namespace gpgpu {

using Vector = std::complex<double>;

inline double Dot(Vector a, Vector b) {
    return a.real() * b.real() + a.imag() * b.imag();
}

/// False if either has a NaN.
inline bool Near(Vector a, Vector b, double tolerance) {
    return std::abs(a - b) <= tolerance;
}

inline bool IsFinite(Vector a) {
    return std::isfinite(std::norm(a));
}

inline std::string Describe(Vector a) {
    const auto tidy = [](double value) { return std::round(value * 1e4) / 1e4 + 0.0; }; // no "-0"
    return fmt::format("({:g}, {:g})", tidy(a.real()), tidy(a.imag()));
}

} // namespace gpgpu
