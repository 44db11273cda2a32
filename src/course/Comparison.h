// One output beside what it should be.
#pragma once

#include "course/Arrays.h"

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gpgpu::course {

/// It refers to its arguments, which must outlive it.
class Comparison {
public:
    enum State : std::uint8_t { Right, Wrong, Unwritten, Free }; ///< Free where the reference writes nothing

    Comparison(const Argument& array, Extent extent, std::span<const double> expected, std::span<const double> found);

    /// Whether `value` is within the tolerance of `wanted`.
    bool IsClose(double value, double wanted) const;
    bool IsBad(std::size_t element) const { return states[element] == Wrong || states[element] == Unwritten; }
    bool Fails() const;
    /// "y[3] should be 1.5 and is 2 (7 of its 100 elements are wrong)"
    std::string Describe() const;

    const Argument& array;
    Extent extent;
    std::span<const double> expected;
    std::span<const double> found;
    std::vector<State> states; ///< for each element, by the worst of its lanes
    std::size_t wrong = 0;
    std::size_t unwritten = 0;
    std::size_t judged = 0; ///< all that are not Free
    double typical = 0;     ///< the root mean square of what is expected

private:
    State StateOf(std::size_t scalar) const;
};

/// For the first output that fails, if any does.
std::optional<Comparison> FirstWrong(const Exercise& exercise, const Case& chosen, const Results& expected,
                                     const Results& found);

/// Whether a kernel did all that a model of a mistake does, and left out what that leaves out.
bool AreAlike(const Exercise& exercise, const Case& chosen, Results model, Results found);

} // namespace gpgpu::course
