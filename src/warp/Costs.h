// What one request costs. docs/profile.md states the same model in words.
#pragma once

#include "warp/Code.h"

#include <cstdint>
#include <span>
#include <vector>

namespace gpgpu::warp {

constexpr std::uint64_t sectorBytes = 32;
constexpr std::uint64_t wordBytes = 4;
constexpr std::uint64_t bankCount = 32;

/// One lane's part of a request.
struct Touch {
    std::uint32_t lane = 0;
    std::uint32_t bytes = 0;
    Address address = 0;
};

/// Sums over requests.
struct Traffic {
    std::uint64_t requests = 0;
    std::uint64_t lanes = 0;
    std::uint64_t bytes = 0; ///< that the lanes asked for
    std::uint64_t cost = 0;  ///< sectors in global memory, wavefronts in local memory, addresses in constant memory
    std::uint64_t least = 0; ///< the cost of the same data at the best addresses
    std::uint64_t turns = 0; ///< for atomics: the most lanes on any one address

    void operator+=(const Traffic& other);
    std::uint64_t Waste() const { return cost - least; }
    /// Less comes from a run that starts in the middle of a sector, as in any stencil.
    bool WastesMuch() const { return 2 * cost >= 3 * least; }
};

/// `touches` are in the order of their lanes.
Traffic CostOf(const Site& site, std::span<const Touch> touches, std::uint32_t warpSize);

/// The numbers of the aligned blocks of `size` bytes that are touched, in order and once each.
std::vector<std::uint64_t> BlocksOf(std::span<const Touch> touches, std::uint64_t size);

/// How many lanes' accesses of this size local memory takes at a time.
std::uint32_t LanesPerPass(std::uint32_t bytes, std::uint32_t warpSize);

} // namespace gpgpu::warp
