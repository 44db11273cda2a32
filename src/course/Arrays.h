// An exercise's arrays on the host: what they start with, and what a kernel has made of them.
#pragma once

#include "course/Cases.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu::course {

/// By name, row by row. A double holds every type that an exercise may have.
using Arrays = std::map<std::string, std::vector<double>>;

/// What an array holds where nothing has written it. An output's is a value that no kernel gives by chance.
double UnwrittenIn(const Argument& array);

/// All but local memory. They depend on the case alone, and are part of the format: a recorded mistake relies on that.
Arrays StartOf(const Exercise& exercise, const Case& chosen);

struct Results {
    Arrays outputs;
    std::string harm; ///< "wrote past the end of y", "changed its input x", or nothing
};

/// A mistake's results in place of its code, for a course that is handed out. `results` has those of each case.
std::string WriteRecord(const Mistake& mistake, const std::vector<Case>& cases, const std::vector<Results>& results);
/// Nothing if that case is not in the record.
std::optional<Results> ReadRecord(const Exercise& exercise, const Mistake& mistake, const Case& chosen);

} // namespace gpgpu::course
