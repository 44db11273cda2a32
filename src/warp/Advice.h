// The few things in a profile that are most worth changing.
#pragma once

#include "warp/Profile.h"

#include <string>
#include <vector>

namespace gpgpu::warp {

struct Advice {
    std::string kind; ///< docs/profile.md lists them
    Place place;
    std::string message; ///< what the counts show, in a sentence that follows the place
    std::string cure;
    double share = 0; ///< of the kernel's sectors, wavefronts or lanes that is lost here
};

/// The largest share first.
std::vector<Advice> AdviseOn(const Profile& profile);

/// "line 12", or "Lanes.h, line 12" outside the kernel's own file.
std::string NameOf(const Place& place, const Profile& profile);
/// "4", "4.5" or "0.083".
std::string Roughly(double number);

} // namespace gpgpu::warp
