#include "warp/Costs.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace gpgpu::warp {
namespace {

std::vector<std::pair<Address, Address>> SortedRanges(std::span<const Touch> touches) {
    std::vector<std::pair<Address, Address>> ranges;
    ranges.reserve(touches.size());
    for (const Touch& touch : touches)
        ranges.emplace_back(touch.address, touch.address + touch.bytes);
    std::sort(ranges.begin(), ranges.end());
    return ranges;
}

std::uint64_t DistinctBytes(std::span<const Touch> touches) {
    std::uint64_t bytes = 0;
    Address done = 0;
    for (const auto& [begin, end] : SortedRanges(touches)) {
        bytes += std::max(end, done) - std::max(begin, done);
        done = std::max(end, done);
    }
    return bytes;
}

void AddWavefronts(Traffic& traffic, std::span<const Touch> touches, std::uint32_t warpSize) {
    const std::uint32_t lanes = LanesPerPass(touches.front().bytes, warpSize);
    for (auto first = touches.begin(); first != touches.end();) {
        const auto end = std::find_if(first, touches.end(),
                                      [&](const Touch& touch) { return touch.lane / lanes != first->lane / lanes; });
        const std::vector<std::uint64_t> words =
            BlocksOf(touches.subspan(first - touches.begin(), end - first), wordBytes);
        std::array<std::uint64_t, bankCount> inBank{};
        for (const std::uint64_t word : words)
            inBank[word % bankCount]++;
        traffic.cost += *std::max_element(inBank.begin(), inBank.end());
        traffic.least += (words.size() + bankCount - 1) / bankCount;
        first = end;
    }
}

/// The number of distinct addresses, and the most lanes on one of them.
std::pair<std::uint64_t, std::uint64_t> CountAddresses(std::span<const Touch> touches) {
    const auto ranges = SortedRanges(touches);
    std::uint64_t distinct = 0;
    std::uint64_t most = 0;
    for (std::size_t i = 0, first = 0; i < ranges.size(); i++) {
        if (i == 0 || ranges[i].first != ranges[first].first) {
            first = i;
            distinct++;
        }
        most = std::max<std::uint64_t>(most, i - first + 1);
    }
    return {distinct, most};
}

} // namespace

void Traffic::operator+=(const Traffic& other) {
    requests += other.requests;
    lanes += other.lanes;
    bytes += other.bytes;
    cost += other.cost;
    least += other.least;
    turns += other.turns;
}

std::vector<std::uint64_t> BlocksOf(std::span<const Touch> touches, std::uint64_t size) {
    std::vector<std::uint64_t> blocks;
    blocks.reserve(touches.size());
    for (const auto& [begin, end] : SortedRanges(touches))
        for (std::uint64_t block = std::max(begin / size, blocks.empty() ? 0 : blocks.back() + 1); block * size < end;
             block++)
            blocks.push_back(block);
    return blocks;
}

std::uint32_t LanesPerPass(std::uint32_t bytes, std::uint32_t warpSize) {
    const auto words = static_cast<std::uint32_t>((bytes + wordBytes - 1) / wordBytes);
    return std::max(warpSize / std::bit_ceil(words), 1U);
}

Traffic CostOf(const Site& site, std::span<const Touch> touches, std::uint32_t warpSize) {
    Traffic traffic = {.requests = 1, .lanes = touches.size()};
    for (const Touch& touch : touches)
        traffic.bytes += touch.bytes;
    if (site.space == Space::Global) {
        traffic.cost = BlocksOf(touches, sectorBytes).size();
        traffic.least = (DistinctBytes(touches) + sectorBytes - 1) / sectorBytes;
    } else if (site.space == Space::Local) {
        AddWavefronts(traffic, touches, warpSize);
    } else {
        traffic.cost = CountAddresses(touches).first;
        traffic.least = 1;
    }
    if (site.kind == Kind::Atomic)
        traffic.turns = CountAddresses(touches).second;
    return traffic;
}

} // namespace gpgpu::warp
