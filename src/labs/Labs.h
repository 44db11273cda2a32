// The table of labs, and the choice of one for a kernel file.
#pragma once

#include "labs/GpuApplication.h"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace gpgpu {

struct Lab {
    std::string name;                 ///< for --lab
    std::vector<std::string> entries; ///< the handout's first; a later one wins if a file has both
    std::function<std::unique_ptr<GpuApplication>()> create;
    std::string solution; ///< a shipped kernel that is known to be right, if there is one
};

const std::vector<Lab>& Labs();

/// What --lab and --entry ask for; empty means that the file decides.
struct LabChoice {
    std::string lab;
    std::string entry;

    void Declare(Flags& flags);
    /// Fills in both, or throws InputError.
    const Lab& Settle(const KernelSource& source);
};

} // namespace gpgpu
