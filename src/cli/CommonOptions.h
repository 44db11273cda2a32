// The flags that the labs and `gpgpu noise` share.
#pragma once

#include "cli/Flags.h"

#include <cstdint>
#include <string>
#include <vector>

namespace gpgpu {

struct DeviceOptions {
    std::string choice;
    int lanes = 0;

    void Declare(Flags& flags, const std::string& usual = "the best");
};

struct CommonOptions {
    DeviceOptions device;
    std::vector<std::string> outputs;
    std::string screenshot;
    std::uint64_t seed = 0;
    int repeat = 1;
    bool headless = false;
    bool noPanel = false;
    bool json = false;

    void Declare(Flags& flags);
    /// Without --repeat and --json.
    void DeclareUntimed(Flags& flags);

    /// Whether to open a window. Where there is no display it says so, or throws if a screenshot needs one.
    bool WantsWindow() const;
};

/// Throws unless `path` ends in one of `extensions`.
void CheckExtension(const std::string& path, const std::vector<std::string>& extensions);

} // namespace gpgpu
