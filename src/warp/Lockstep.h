// Puts a warp together again from work-items that ran one after another.
//
// The warp always runs the lanes that are furthest behind in the source. So the two arms of a branch take turns and
// meet again below it, and lanes that have left a loop or a function wait there for the rest.
#pragma once

#include "warp/Code.h"
#include "warp/Costs.h"

#include <cstdint>
#include <span>

namespace gpgpu::warp {

constexpr std::uint32_t widestWarp = 64;

class WarpObserver {
public:
    virtual ~WarpObserver() = default;
    virtual void OnSegment(std::uint32_t segment, std::uint32_t activeLanes) = 0;
    virtual void OnRequest(std::uint32_t site, std::span<const Touch> touches) = 0;
    /// One lane has sat out so many instructions, since it went another way at the end of the segment `branch`.
    /// `atEdge` if that cut the warp into a lower and an upper part.
    virtual void OnIdle(std::uint32_t branch, bool atEdge, std::uint32_t instructions) = 0;
};

/// Ends early where it comes to the end of a trail that was stopped.
void RunInLockstep(const Code& code, std::span<const Trail> lanes, WarpObserver& observer);

} // namespace gpgpu::warp
