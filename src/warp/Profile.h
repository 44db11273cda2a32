// The counts of one launch, or the sum of several launches of one kernel.
#pragma once

#include "warp/Code.h"
#include "warp/Costs.h"

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gpgpu::warp {

using Sizes = std::array<std::uint64_t, 3>;
constexpr std::uint64_t Volume(const Sizes& sizes) {
    return sizes[0] * sizes[1] * sizes[2];
}

/// One request, kept to be explained and drawn.
struct Example {
    Sizes group{};
    std::uint32_t warp = 0;
    std::string buffer;
    std::vector<Touch> touches;
    Traffic traffic;
};

struct SiteProfile {
    Site site;
    Traffic traffic;
    Example worst;
    std::vector<Example> first;
};

struct LineWork {
    std::uint64_t instructions = 0;     ///< by warps
    std::uint64_t laneInstructions = 0; ///< by their active lanes
    std::uint64_t floats = 0;
    std::uint64_t integers = 0;
    std::uint64_t barriers = 0;   ///< by work-groups
    std::uint64_t idle = 0;       ///< the instructions that lanes sat out, anywhere, because of a branch on this line
    std::uint64_t idleAtEdge = 0; ///< the part of that where it only cut a warp in two, as `if (i < n)` does
    bool leavesLoop = false;

    void operator+=(const LineWork& other);
};

/// How the words of a global buffer are used, or its bytes if it holds something smaller. Only the ratios of these mean
/// anything, so a sample's are not scaled.
struct BufferUse {
    std::uint64_t reads = 0;        ///< by lanes
    std::uint64_t warpReads = 0;    ///< where a word that several lanes share counts once
    std::uint64_t readByGroups = 0; ///< where a word counts once for each group
    std::uint64_t readInLaunch = 0; ///< and once in all
    std::uint64_t writes = 0;
    std::uint64_t writtenByGroups = 0;
    std::uint64_t atomics = 0;
    std::uint64_t atomicWords = 0;
    std::uint64_t groups = 0;

    void operator+=(const BufferUse& other);
};

struct SourceFile {
    std::string name;
    std::vector<std::string> lines;
};

/// What the first work-group touched between two barriers.
struct Phase {
    struct Visit {
        std::uint32_t item = 0;
        std::uint32_t site = 0;
        std::uint32_t bytes = 0;
        Address address = 0;
    };
    std::vector<Visit> visits;
    bool endsAtBarrier = false;
    Place barrier;
    bool partial = false; ///< whether there were more visits than are kept
};

struct Profile {
    std::string kernel;
    std::uint64_t program = 0; ///< a hash of its source and options
    std::uint32_t warpSize = 32;
    std::uint32_t dimensions = 1;
    Sizes globalSize{1, 1, 1};
    Sizes groupSize{1, 1, 1};
    bool groupWasChosen = false; ///< by us, since the program left it to the driver
    std::uint64_t localBytes = 0;
    bool usesImages = false;

    std::uint64_t launches = 1;
    bool sizesDiffer = false; ///< `globalSize` is then the largest
    std::uint64_t groups = 0;
    std::uint64_t groupsCounted = 0; ///< the counts below are scaled up from these
    bool stopped = false;            ///< work-items ran so long that only their start is counted
    std::uint64_t errorCount = 0;
    std::vector<std::string> errors; ///< the first that Oclgrind reported

    std::map<std::uint32_t, SiteProfile> sites;
    std::map<Place, LineWork> lines;
    std::map<std::string, BufferUse> buffers;
    Place entry; ///< the kernel's first line
    std::vector<SourceFile> files;
    std::vector<std::string> bufferNames; ///< by BufferOf()
    std::vector<Phase> phases;

    /// Launches with the same key are launches of the same code in the same groups.
    std::string Key() const;
    bool IsSampled() const { return groupsCounted < groups; }
    /// Of one kind or of all, in one line or in the whole kernel.
    Traffic TrafficOf(Space space, std::optional<Kind> kind = {}, std::optional<Place> place = {}) const;
    LineWork TotalWork() const;
    BufferUse TotalUse() const;
    /// The sectors of all global requests, in bytes.
    std::uint64_t BytesMoved() const;
    double ActiveLanes(const LineWork& work) const;

    void ScaleToAllGroups();
    /// Drops all that only the first launch with a key needs: the source and the pictures.
    void Abridge();
    /// `other` has the same key.
    void Add(const Profile& other);
};

/// What makes one example worse than another.
std::uint64_t Badness(const Traffic& traffic);
/// 0 where there is nothing to divide by.
double Ratio(std::uint64_t count, std::uint64_t base);

} // namespace gpgpu::warp
