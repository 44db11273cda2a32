// The table of labs, and the choice of one for a kernel file.
#pragma once

#include "harness/HostCourse.h"
#include "harness/Stage.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace gpgpu {

struct Lab {
    std::string name;                 ///< for --lab
    std::vector<std::string> entries; ///< the handout's first; a later one wins if a file has both
    std::function<std::unique_ptr<Harness>()> create;
    std::string solution; ///< a shipped kernel that is known to be right, if there is one
    /// The checks of a kernel, if the lab has any. It takes the lab, already opened, which must outlive the course.
    Course (*course)(Harness&) = nullptr;
    std::string hostClass; ///< that students write, if they do
    HostCourse (*hostCourse)(HostBench&) = nullptr;
    /// Parts of words, in lower case, by which a kernel of any name is known to be for this lab.
    std::vector<std::string> signs = {};
};

const std::vector<Lab>& Labs();

/// The name of the solution that `source` includes, if it does. A tuned kernel may build on the plain one.
std::string IncludedSolution(const KernelSource& source, const std::string& entry);

/// What --lab, --entry and --bind ask for; empty means that the file decides.
struct LabChoice {
    std::string lab;
    std::string entry;
    Binds binds;
    bool guessed = false; ///< whether Settle() has taken a kernel with a name of its own

    void Declare(Flags& flags);
    void DeclareBind(Flags& flags);
    /// Fills in both, or throws InputError.
    const Lab& Settle(const KernelSource& source);
};

} // namespace gpgpu
