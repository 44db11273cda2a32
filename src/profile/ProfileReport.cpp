// Collecting a run's launches, and the words that the terminal and the page share.
#include "profile/ProfileReport.h"

#include "base/Strings.h"
#include "profile/ProfileJson.h"
#include "warp/Advice.h"
#include "warp/Record.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>

namespace gpgpu {
namespace {

using warp::Ratio;
using warp::Roughly;

std::string Grouped(std::uint64_t count) {
    std::string digits = std::to_string(count);
    for (std::size_t end = digits.size(); end > 3; end -= 3)
        digits.insert(end - 3, ",");
    return digits;
}

/// "2,048 requests"
std::string Counted(std::uint64_t count, const std::string& thing, const char* plural = "s") {
    return fmt::format("{} {}{}", Grouped(count), thing, count == 1 ? "" : plural);
}

std::string Shape(const warp::Sizes& sizes, std::uint32_t dimensions) {
    std::string shape = std::to_string(sizes[0]);
    for (std::uint32_t axis = 1; axis < dimensions; axis++)
        shape += fmt::format(" x {}", sizes[axis]);
    return shape;
}

std::string Times(double count) {
    return Roughly(count) == "1" ? "once" : Roughly(count) + " times";
}

std::string Bytes(std::uint64_t count) {
    return count < 10000 ? Counted(count, "byte") : DescribeBytes(static_cast<double>(count));
}

} // namespace

std::string KernelProfile::Launches() const {
    return fmt::format("{} of {}{} work-item{}, in groups of {}", Counted(counts.launches, "launch", "es"),
                       counts.sizesDiffer ? "up to " : "", Shape(counts.globalSize, counts.dimensions),
                       warp::Volume(counts.globalSize) == 1 ? "" : "s", Shape(counts.groupSize, counts.dimensions));
}

std::vector<std::string> KernelProfile::Totals() const {
    const warp::LineWork work = counts.TotalWork();
    const warp::BufferUse use = counts.TotalUse();
    const std::uint64_t moved = counts.BytesMoved();
    const std::uint64_t needed = counts.TrafficOf(warp::Space::Global).least * warp::sectorBytes;
    const warp::Traffic local = counts.TrafficOf(warp::Space::Local);

    std::vector<std::string> totals;
    totals.push_back(moved == 0
                         ? "It moves nothing through global memory."
                         : fmt::format("It moves {} through global memory{}, with {} floating-point and {} "
                                       "integer operations for each byte.",
                                       Bytes(moved),
                                       Bytes(needed) != Bytes(moved) ? ", where " + Bytes(needed) + " would do" : "",
                                       Roughly(Ratio(work.floats, moved)), Roughly(Ratio(work.integers, moved))));
    if (use.reads > 0) {
        const std::string byGroup = Times(Ratio(use.reads, use.readByGroups));
        const std::string inLaunch = Times(Ratio(use.reads, use.readInLaunch));
        totals.push_back(
            counts.IsSampled() || byGroup == inLaunch
                ? fmt::format("A work-group reads each of its words {}.", byGroup)
                : fmt::format("A work-group reads each of its words {}, and a launch {}.", byGroup, inLaunch));
    }
    if (local.requests > 0)
        totals.push_back(fmt::format("A work-group has {} of local memory. Bank conflicts in all: {}.",
                                     Bytes(counts.localBytes), local.Waste() == 0 ? "none" : Grouped(local.Waste())));
    if (work.barriers > 0)
        totals.push_back(fmt::format("A work-group passes {} barrier{}.", Roughly(Ratio(work.barriers, counts.groups)),
                                     work.barriers == counts.groups ? "" : "s"));
    totals.push_back(
        fmt::format("{:.0f}% of a warp's {} lanes work.", 100 * counts.ActiveLanes(work), counts.warpSize));
    return totals;
}

std::vector<std::string> KernelProfile::Caveats() const {
    std::vector<std::string> caveats;
    if (counts.IsSampled() && counts.groupsCounted > 0)
        caveats.push_back(
            fmt::format("This is a sample: {} of the {} {} counted, and the counts are scaled up. --exact "
                        "counts all.",
                        Grouped(counts.groupsCounted), Counted(counts.groups, "work-group"),
                        counts.groupsCounted == 1 ? "was" : "were"));
    if (counts.stopped)
        caveats.emplace_back("Its work-items run so long that only their start was counted: the ratios hold for that, "
                             "and the totals are too small. Perhaps a loop never ends; if not, use a smaller size.");
    if (counts.usesImages)
        caveats.emplace_back("It uses images, which are not counted.");
    if (counts.groupWasChosen)
        caveats.emplace_back("The program leaves the groups' size to the driver. This is one that a GPU's might pick.");
    if (counts.files.at(counts.entry.file).lines.empty())
        caveats.emplace_back("The kernel came without its source, so there are only the numbers of its lines.");
    return caveats;
}

void ProfileReport::Read(const Path& folder, const std::string& file) {
    const std::size_t run = kernels.empty() ? 0 : kernels.back().run + 1;
    std::map<std::string, std::size_t> known;
    std::map<std::string, int> namesakes;
    warp::ForEachLaunch(folder, [&](warp::Profile launch) {
        if (keepsLaunches)
            launches.push_back(JsonOf(launch));
        if (const auto [place, isNew] = known.emplace(launch.Key(), kernels.size()); !isNew)
            return kernels[place->second].counts.Add(launch);
        std::string title = file.empty() ? launch.kernel : launch.kernel + " in " + file;
        if (const int number = ++namesakes[launch.kernel]; number > 1)
            title += fmt::format(" ({})", number);
        kernels.push_back({title, run, std::move(launch)});
    });
}

bool ProfileReport::HasErrors() const {
    return std::any_of(kernels.begin(), kernels.end(),
                       [](const KernelProfile& kernel) { return kernel.counts.errorCount > 0; });
}

std::string NameOf(warp::Space space, warp::Kind kind) {
    return fmt::format("{} {}",
                       space == warp::Space::Global  ? "global"
                       : space == warp::Space::Local ? "local"
                                                     : "constant",
                       kind == warp::Kind::Load    ? "read"
                       : kind == warp::Kind::Store ? "write"
                                                   : "atomic");
}

std::string Describe(const warp::Traffic& traffic, warp::Space space, warp::Kind kind) {
    const std::string each = Roughly(Ratio(traffic.cost, traffic.requests));
    const char* unit = space == warp::Space::Global ? "sector" : space == warp::Space::Local ? "wavefront" : "address";
    std::string text = fmt::format("{}, {} {}{} each (least {})", Counted(traffic.requests, "request"), each, unit,
                                   each == "1"                      ? ""
                                   : space == warp::Space::Constant ? "es"
                                                                    : "s",
                                   Roughly(Ratio(traffic.least, traffic.requests)));
    if (space == warp::Space::Local && traffic.Waste() > 0)
        text += ", " + Counted(traffic.Waste(), "bank conflict");
    if (kind == warp::Kind::Atomic)
        text += fmt::format(", {} lane{} on one address", Roughly(Ratio(traffic.turns, traffic.requests)),
                            traffic.turns == traffic.requests ? "" : "s");
    return text;
}

bool IsWasteful(const warp::Traffic& traffic) {
    return traffic.WastesMuch() || traffic.turns >= 4 * traffic.requests;
}

std::string TextAt(const warp::Profile& profile, const warp::Place& place) {
    const std::vector<std::string>& lines = profile.files.at(place.file).lines;
    return place.line >= 1 && place.line <= lines.size() ? ReplaceAll(lines[place.line - 1], "\t", "    ") : "";
}

} // namespace gpgpu
