// Our solution, with the arguments of a student's kernel: their host code is written for those.
#pragma once

#include "labs/Labs.h"

#include <string>
#include <vector>

namespace gpgpu {

/// `declared` under the names of the offers. Those that the lab does not know keep theirs, and the solution ignores
/// them. Empty if it cannot be made to take them.
std::vector<Parameter> AsOffered(std::vector<Parameter> declared, const Lab& lab, const HostCourse& course);

/// With an empty `signature` it keeps its own. `prologue` goes at the start of its body.
std::string RightKernel(const Lab& lab, const HostCourse& course, const std::vector<Parameter>& signature,
                        const std::string& prologue);

} // namespace gpgpu
