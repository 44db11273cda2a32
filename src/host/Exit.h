// How a program ends: errors become messages and exit statuses.
#pragma once

#include <gpgpu/Error.h>

#include <functional>
#include <string>
#include <vector>

namespace gpgpu {

using Arguments = std::vector<std::string>;

enum ExitStatus { Done = 0, Wrong = 1, BadInput = 2, Failed = 3 };

/// A kernel or a host class ran, and what it computed is wrong.
class WrongResult : public Error {
public:
    using Error::Error;
};

/// One of an exercise's own kernels cannot be built or called. That is bad input, but not the student's.
class FaultyExercise : public Error {
public:
    using Error::Error;
};

/// All of a main() but its `work`, which gets the arguments after the program's name and returns the exit status.
int RunMain(int argc, char** argv, const std::function<int(const Arguments&)>& work);

} // namespace gpgpu
