// Arithmetic on an exercise's constants and sizes, such as "ceil(n / GROUP)".
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace gpgpu::course {

struct Toml;

using Values = std::map<std::string, double>;

struct Formula {
    std::string text; ///< empty for one that was left out
    std::string place;

    /// From a number, or from text.
    static Formula From(const Toml& value);

    explicit operator bool() const { return !text.empty(); }

    // These throw InputError, with the place in front.
    double Evaluate(const Values& values) const;
    std::int64_t Whole(const Values& values, double lowest, double highest) const;
    [[noreturn]] void Fail(const std::string& problem) const;
};

} // namespace gpgpu::course
