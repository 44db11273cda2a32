// Turns the trails of a launch's work-groups into its profile, one group at a time.
#pragma once

#include "warp/Lockstep.h"
#include "warp/Profile.h"

#include <cstdint>
#include <map>
#include <span>
#include <unordered_map>
#include <vector>

namespace gpgpu::warp {

struct GroupTrails {
    Sizes id{};
    std::vector<Trail> items;    ///< x fastest
    std::vector<Place> barriers; ///< that the group passed
};

class Counter : private WarpObserver {
public:
    /// `profile` has its warp size, and the names of the buffers by the time that a group uses them.
    Counter(const Code& code, Profile& profile);

    void Add(const GroupTrails& trails);
    /// Completes the profile, and scales it up to all its groups.
    void Finish();

private:
    /// A bit for each word.
    class WordSet {
    public:
        /// Returns how many of them are new.
        std::uint64_t Insert(std::span<const std::uint64_t> words);

    private:
        std::unordered_map<std::uint64_t, std::uint64_t> chunks;
    };

    void OnSegment(std::uint32_t segment, std::uint32_t activeLanes) override;
    void OnRequest(std::uint32_t site, std::span<const Touch> touches) override;
    void OnIdle(std::uint32_t branch, bool atEdge, std::uint32_t instructions) override;
    void CountWords(Kind kind, std::span<const Touch> touches);
    void KeepPhases(const GroupTrails& trails);

    const Code& code;
    Profile& profile;
    Sizes group{};
    std::uint32_t warp = 0;
    std::vector<LineWork> segments; ///< as if each were one instruction
    std::map<std::uint64_t, BufferUse> uses;
    WordSet readByGroup, writtenByGroup, readInLaunch, changedAtomically;
};

} // namespace gpgpu::warp
