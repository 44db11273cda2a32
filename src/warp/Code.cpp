#include "warp/Code.h"

#include <algorithm>

namespace gpgpu::warp {

std::uint32_t Segment::Instructions() const {
    std::uint32_t total = 0;
    for (const Work& line : work)
        total += line.instructions;
    return total;
}

void Code::FindLoops() {
    for (std::uint32_t from = 0; from < segments.size(); from++)
        for (const std::uint32_t to : segments[from].successors)
            if (to <= from)
                segments[to].loopEnd = from;

    std::vector<std::uint32_t> ends; // of the loops around a segment
    for (std::uint32_t index = 0; index < segments.size(); index++) {
        Segment& segment = segments[index];
        std::erase_if(ends, [&](std::uint32_t end) { return end < index; });
        if (segment.loopEnd != 0)
            ends.push_back(segment.loopEnd);
        const auto isOutside = [&](std::uint32_t to) { // a `break` is a segment of its own
            const std::vector<std::uint32_t>& next = segments[to].successors;
            return to > ends.back() || (next.size() == 1 && next.front() > ends.back());
        };
        segment.leavesLoop =
            !ends.empty() && std::any_of(segment.successors.begin(), segment.successors.end(), isOutside);
    }
}

} // namespace gpgpu::warp
