// A kernel's code as the profiler sees it, and the trail that one work-item leaves through it.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <vector>

namespace gpgpu::warp {

enum class Space { Global, Local, Constant };
enum class Kind { Load, Store, Atomic };

struct Place {
    std::uint32_t file = 0; ///< counts through the launch's files
    std::uint32_t line = 0;

    auto operator<=>(const Place&) const = default;
};

/// What one work-item does on one line of a segment. An operation on a vector counts once for each element.
struct Work {
    Place place;
    std::uint32_t instructions = 0;
    std::uint32_t floats = 0;
    std::uint32_t integers = 0;
};

/// A straight run of instructions. A function's segments are numbered in the order of its source, so a loop is all the
/// segments from the target of a backward jump to the last one that jumps there.
struct Segment {
    enum Ending { Jump, Call, Return } ending = Jump;
    Place end; ///< of its last instruction
    std::vector<std::uint32_t> successors;
    std::vector<Work> work;

    // From Code::FindLoops().
    std::uint32_t loopEnd = 0; ///< of the loop that starts here
    bool leavesLoop = false;   ///< whether it decides if a loop goes on

    std::uint32_t Instructions() const;
};

/// One access in the source.
struct Site {
    Place place;
    Space space = Space::Global;
    Kind kind = Kind::Load;
};

struct Code {
    std::vector<Segment> segments;
    std::map<std::uint32_t, Site> sites; ///< within a segment, their numbers rise in the order of execution

    void FindLoops();
};

/// A buffer's number, and the offset in it. So every buffer starts on a sector, and in bank 0.
using Address = std::uint64_t;
constexpr int offsetBits = 48;
constexpr Address AddressOf(std::uint64_t buffer, std::uint64_t offset) {
    return buffer << offsetBits | offset;
}
constexpr std::uint64_t BufferOf(Address address) {
    return address >> offsetBits;
}
constexpr std::uint64_t OffsetOf(Address address) {
    return address - AddressOf(BufferOf(address), 0);
}

struct Access {
    Address address = 0;
    std::uint32_t bytes = 0;
    std::uint32_t site = 0;
    std::uint32_t step = 0;  ///< the index in Trail::steps that it belongs to
    std::uint32_t phase = 0; ///< the barriers before it
};

struct Trail {
    std::vector<std::uint32_t> steps; ///< the segments that it ran
    std::vector<Access> accesses;
    bool stopped = false; ///< before its end
};

} // namespace gpgpu::warp
