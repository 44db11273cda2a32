#include "warp/Counter.h"

#include <algorithm>

namespace gpgpu::warp {
namespace {

constexpr std::size_t examplesKept = 8;
constexpr std::size_t phasesKept = 40;
constexpr std::size_t visitsInPhase = 8192;
constexpr std::size_t visitsKept = 50000;

} // namespace

std::uint64_t Counter::WordSet::Insert(std::span<const std::uint64_t> words) {
    std::uint64_t added = 0;
    for (const std::uint64_t word : words) {
        std::uint64_t& chunk = chunks[word / 64];
        added += ~chunk >> word % 64 & 1;
        chunk |= std::uint64_t(1) << word % 64;
    }
    return added;
}

Counter::Counter(const Code& code, Profile& profile) : code(code), profile(profile), segments(code.segments.size()) {}

void Counter::Add(const GroupTrails& trails) {
    group = trails.id;
    readByGroup = writtenByGroup = {};
    const std::span<const Trail> items = trails.items;
    for (std::size_t first = 0; first < items.size(); first += profile.warpSize) {
        warp = first / profile.warpSize;
        RunInLockstep(code, items.subspan(first, std::min<std::size_t>(profile.warpSize, items.size() - first)), *this);
    }
    for (const Place& barrier : trails.barriers)
        profile.lines[barrier].barriers++;
    profile.stopped |= std::any_of(items.begin(), items.end(), [](const Trail& trail) { return trail.stopped; });
    if (profile.groupsCounted++ == 0)
        KeepPhases(trails);
}

void Counter::OnSegment(std::uint32_t segment, std::uint32_t activeLanes) {
    segments[segment].instructions++;
    segments[segment].laneInstructions += activeLanes;
}

void Counter::OnIdle(std::uint32_t branch, bool atEdge, std::uint32_t instructions) {
    segments[branch].idle += instructions;
    segments[branch].idleAtEdge += atEdge ? instructions : 0;
}

void Counter::OnRequest(std::uint32_t site, std::span<const Touch> touches) {
    SiteProfile& counted = profile.sites[site];
    if (counted.traffic.requests == 0)
        counted.site = code.sites.at(site);
    const Traffic traffic = CostOf(counted.site, touches, profile.warpSize);
    counted.traffic += traffic;
    const auto example = [&] {
        return Example{group, warp, profile.bufferNames.at(BufferOf(touches.front().address)),
                       std::vector(touches.begin(), touches.end()), traffic};
    };
    if (counted.first.size() < examplesKept)
        counted.first.push_back(example());
    if (Badness(traffic) > Badness(counted.worst.traffic))
        counted.worst = example();
    if (counted.site.space == Space::Global)
        CountWords(counted.site.kind, touches);
}

/// In the rare request that spans several buffers, all goes to the first lane's.
void Counter::CountWords(Kind kind, std::span<const Touch> touches) {
    BufferUse& use = uses[BufferOf(touches.front().address)];
    const std::uint64_t unit = touches.front().bytes < wordBytes ? 1 : wordBytes;
    std::vector<std::uint64_t> words = BlocksOf(touches, unit);
    for (std::uint64_t& word : words) // a byte's number must not be taken for a word's
        word |= unit == 1 ? std::uint64_t(1) << 63 : 0;
    std::uint64_t byLanes = 0;
    for (const Touch& touch : touches)
        byLanes += (touch.bytes + unit - 1) / unit;

    if (kind == Kind::Load) {
        use.reads += byLanes;
        use.warpReads += words.size();
        use.readByGroups += readByGroup.Insert(words);
        use.readInLaunch += readInLaunch.Insert(words);
    } else if (kind == Kind::Store) {
        use.writes += words.size();
        use.writtenByGroups += writtenByGroup.Insert(words);
    } else {
        use.atomics += byLanes;
        use.atomicWords += changedAtomically.Insert(words);
    }
}

void Counter::KeepPhases(const GroupTrails& trails) {
    std::vector<Phase>& phases = profile.phases;
    phases.resize(std::min(trails.barriers.size() + 1, phasesKept));
    const std::size_t share = std::clamp<std::size_t>(visitsInPhase / trails.items.size(), 8, 128);
    for (std::uint32_t item = 0; item < trails.items.size(); item++) {
        std::vector<std::size_t> taken(phases.size());
        for (const Access& access : trails.items[item].accesses) {
            if (access.phase >= phases.size())
                break;
            if (taken[access.phase]++ < share)
                phases[access.phase].visits.push_back({item, access.site, access.bytes, access.address});
            else
                phases[access.phase].partial = true;
        }
    }
    for (std::size_t i = 0, visits = 0; i < phases.size(); i++) {
        phases[i].endsAtBarrier = i < trails.barriers.size();
        if (phases[i].endsAtBarrier)
            phases[i].barrier = trails.barriers[i];
        if ((visits += phases[i].visits.size()) > visitsKept)
            phases.resize(i + 1);
    }
}

void Counter::Finish() {
    for (std::size_t i = 0; i < segments.size(); i++) {
        const LineWork& runs = segments[i];
        const Segment& segment = code.segments[i];
        if (runs.instructions == 0)
            continue;
        for (const Work& work : segment.work)
            profile.lines[work.place] +=
                {runs.instructions * work.instructions, runs.laneInstructions * work.instructions,
                 runs.laneInstructions * work.floats, runs.laneInstructions * work.integers};
        if (runs.idle > 0)
            profile.lines[segment.end] +=
                {.idle = runs.idle, .idleAtEdge = runs.idleAtEdge, .leavesLoop = segment.leavesLoop};
    }
    for (auto& [buffer, use] : uses) {
        use.groups = profile.groupsCounted;
        profile.buffers[profile.bufferNames.at(buffer)] += use;
    }
    profile.ScaleToAllGroups();
}

} // namespace gpgpu::warp
