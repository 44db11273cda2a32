// The sizes and numbers of one run of an exercise, and the runs that a check makes.
#pragma once

#include "course/Exercise.h"

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::course {

struct Extent {
    std::size_t rows = 1;
    std::size_t columns = 1;
    std::size_t lanes = 1;

    std::size_t Elements() const { return rows * columns; }
    std::size_t Scalars() const { return Elements() * lanes; }
};

struct Case {
    Values values; ///< LANES, the constants, the sizes and the numbers among the inputs
    std::uint64_t seed = 0;
    std::string sizes; ///< "width = 5, height = 3"
    std::string drawn; ///< ", rate = 0.12"

    /// The sizes, and the numbers that were drawn.
    std::string Describe() const { return sizes + drawn; }
    Extent ExtentOf(const Argument& array) const;
    /// Both are in work-items, x first. The items are rounded up to whole groups.
    std::vector<std::size_t> GroupOf(const Launch& launch) const;
    std::vector<std::size_t> ItemsOf(const Launch& launch) const;
    /// The lowest and the highest value that it is filled with.
    std::pair<double, double> RangeOf(const Argument& argument) const;
};

/// LANES and the constants.
Values ConstantsOf(const Exercise& exercise, int lanes);

/// The first has the `check` sizes, and the second the smallest. The rest lie around the groups' edges.
std::vector<Case> CheckCases(const Exercise& exercise, int lanes);
/// In both, `given` replaces sizes and numbers. They throw InputError if it has any other name.
Case RunCase(const Exercise& exercise, int lanes, std::uint64_t seed, const Values& given = {});
/// It has a GPU's shape, so that a budget means the same on every machine.
Case ProfileCase(const Exercise& exercise, const Values& given = {});

/// The lengths at which something changes for a kernel: the groups' sides, and the sizes' own `edges`.
std::vector<std::size_t> EdgesOf(const Exercise& exercise, const Values& values);

/// Throws InputError unless every formula has a fit value in every case.
void TryFormulas(const Exercise& exercise);

} // namespace gpgpu::course
