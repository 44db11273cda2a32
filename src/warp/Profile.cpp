#include "warp/Profile.h"

#include <fmt/format.h>

#include <cmath>

namespace gpgpu::warp {

void LineWork::operator+=(const LineWork& other) {
    instructions += other.instructions;
    laneInstructions += other.laneInstructions;
    floats += other.floats;
    integers += other.integers;
    barriers += other.barriers;
    idle += other.idle;
    idleAtEdge += other.idleAtEdge;
    leavesLoop |= other.leavesLoop;
}

void BufferUse::operator+=(const BufferUse& other) {
    reads += other.reads;
    warpReads += other.warpReads;
    readByGroups += other.readByGroups;
    readInLaunch += other.readInLaunch;
    writes += other.writes;
    writtenByGroups += other.writtenByGroups;
    atomics += other.atomics;
    atomicWords += other.atomicWords;
    groups += other.groups;
}

std::string Profile::Key() const {
    return fmt::format("{} {} {} {} {}", kernel, program, groupSize[0], groupSize[1], groupSize[2]);
}

Traffic Profile::TrafficOf(Space space, std::optional<Kind> kind, std::optional<Place> place) const {
    Traffic total;
    for (const auto& [number, profile] : sites)
        if (profile.site.space == space && (!kind || profile.site.kind == *kind) &&
            (!place || profile.site.place == *place))
            total += profile.traffic;
    return total;
}

LineWork Profile::TotalWork() const {
    LineWork total;
    for (const auto& [place, work] : lines)
        total += work;
    return total;
}

BufferUse Profile::TotalUse() const {
    BufferUse total;
    for (const auto& [name, use] : buffers)
        total += use;
    return total;
}

std::uint64_t Profile::BytesMoved() const {
    return TrafficOf(Space::Global).cost * sectorBytes;
}

double Profile::ActiveLanes(const LineWork& work) const {
    return Ratio(work.laneInstructions, work.instructions * warpSize);
}

void Profile::ScaleToAllGroups() {
    const auto scale = [&](auto&... counts) {
        ((counts = std::llround(static_cast<double>(counts) * Ratio(groups, groupsCounted))), ...);
    };
    if (!IsSampled())
        return;
    for (auto& [number, profile] : sites) {
        Traffic& traffic = profile.traffic;
        scale(traffic.requests, traffic.lanes, traffic.bytes, traffic.cost, traffic.least, traffic.turns);
    }
    for (auto& [place, work] : lines)
        scale(work.instructions, work.laneInstructions, work.floats, work.integers, work.barriers, work.idle,
              work.idleAtEdge);
}

void Profile::Abridge() {
    for (SourceFile& file : files)
        file.lines.clear();
    for (auto& [number, profile] : sites)
        profile.first.clear();
    phases.clear();
}

void Profile::Add(const Profile& other) {
    launches += other.launches;
    groups += other.groups;
    groupsCounted += other.groupsCounted;
    stopped |= other.stopped;
    errorCount += other.errorCount;
    if (errors.empty())
        errors = other.errors;
    sizesDiffer |= other.globalSize != globalSize;
    if (Volume(other.globalSize) > Volume(globalSize))
        globalSize = other.globalSize;
    for (const auto& [number, theirs] : other.sites) {
        const auto [mine, isNew] = sites.emplace(number, theirs);
        if (isNew)
            continue;
        mine->second.traffic += theirs.traffic;
        if (Badness(theirs.worst.traffic) > Badness(mine->second.worst.traffic))
            mine->second.worst = theirs.worst;
    }
    for (const auto& [place, work] : other.lines)
        lines[place] += work;
    for (const auto& [name, use] : other.buffers)
        buffers[name] += use;
}

std::uint64_t Badness(const Traffic& traffic) {
    return (traffic.turns > 0 ? traffic.turns : traffic.Waste()) * 128 + traffic.lanes; // of equals, the fullest
}

double Ratio(std::uint64_t count, std::uint64_t base) {
    return base == 0 ? 0 : static_cast<double>(count) / static_cast<double>(base);
}

} // namespace gpgpu::warp
