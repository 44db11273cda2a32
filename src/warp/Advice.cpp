#include "warp/Advice.h"

#include "base/Path.h"
#include "base/Strings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>

namespace gpgpu::warp {
namespace {

constexpr std::size_t mostAdvice = 4;
constexpr double smallestShare = 0.1;
constexpr double smallestIdleShare = 0.15;
constexpr double smallestEdgeShare = 0.45; ///< the last rounds of any good reduction lose less
constexpr double fewestRereads = 6;        ///< a cache does as well as local memory for fewer

/// The distance from one lane's address to the next one's, if most agree on it. Idle lanes keep their places.
std::optional<std::int64_t> StrideOf(const Example& example) {
    std::map<std::int64_t, std::size_t> votes;
    for (std::size_t i = 1; i < example.touches.size(); i++) {
        const Touch &before = example.touches[i - 1], &touch = example.touches[i];
        votes[static_cast<std::int64_t>(touch.address - before.address) /
              static_cast<std::int64_t>(touch.lane - before.lane)]++;
    }
    for (const auto& [stride, count] : votes)
        if (3 * count >= 2 * (example.touches.size() - 1))
            return std::max(stride, -stride);
    return std::nullopt;
}

bool HasIdleLanesBetween(const Example& example) {
    return example.touches.back().lane - example.touches.front().lane >= example.touches.size();
}

/// "`A`, `B` and `C`"
std::string Listed(const std::set<std::string>& names) {
    std::string text;
    for (const std::string& name : names)
        text += fmt::format("{}`{}`", text.empty() ? "" : name == *names.rbegin() ? " and " : ", ", name);
    return text;
}

const char* VerbOf(const Site& site) {
    return site.kind == Kind::Load ? "read" : "write";
}

/// "32 sectors where 4 would do", of the worst request.
std::string AgainstLeast(const SiteProfile& site, const char* units) {
    const Traffic& worst = site.worst.traffic;
    const bool isUsual = Ratio(site.traffic.cost, site.traffic.requests) > 0.9 * static_cast<double>(worst.cost);
    return fmt::format("{}{} {} where {} would do", isUsual ? "" : "up to ", worst.cost, units, worst.least);
}

class Adviser {
public:
    explicit Adviser(const Profile& profile) : profile(profile) {
        for (const auto& [number, site] : profile.sites) {
            costs[site.site.space] += site.traffic.cost;
            leastSectors += site.site.space == Space::Global ? site.traffic.least : 0;
        }
    }

    std::vector<Advice> Run() {
        for (const auto& [number, site] : profile.sites) {
            if (site.site.kind == Kind::Atomic)
                OnAtomics(site);
            else if (!site.traffic.WastesMuch())
                continue;
            else if (site.site.space == Space::Global)
                OnSectors(site);
            else if (site.site.space == Space::Local)
                OnBanks(site);
            else
                OnConstants(site);
        }
        for (const auto& [name, use] : profile.buffers)
            OnReuse(name, use);
        OnLanes();
        OnGroups();

        std::vector<Advice> all;
        for (auto& [key, parts] : found) {
            Advice& advice = all.emplace_back(parts.largest);
            advice.share = parts.share;
            advice.cure = ReplaceAll(advice.cure, "{}", Listed(parts.buffers));
            if (parts.places.size() > 1)
                advice.message += fmt::format(" (and on {} more line{})", parts.places.size() - 1,
                                              parts.places.size() > 2 ? "s" : "");
        }
        std::erase_if(all, [](const Advice& advice) { return advice.share < smallestShare; });
        std::stable_sort(all.begin(), all.end(), [](const Advice& a, const Advice& b) { return a.share > b.share; });
        all.resize(std::min(all.size(), mostAdvice));
        return all;
    }

private:
    /// Findings with the same cure get one sentence.
    struct Parts {
        Advice largest;
        double share = 0;
        std::set<Place> places;
        std::set<std::string> buffers; ///< for the {} in the cure
    };

    void Add(const std::string& buffer, const Advice& advice) {
        Parts& parts = found[{advice.kind, advice.cure}];
        if (advice.share > parts.largest.share)
            parts.largest = advice;
        parts.share += advice.share;
        parts.places.insert(advice.place);
        parts.buffers.insert(buffer);
    }

    double WasteShare(const SiteProfile& site) { return Ratio(site.traffic.Waste(), costs[site.site.space]); }
    bool WarpSpansRows() const {
        return profile.groupSize[0] < profile.warpSize && Volume(profile.groupSize) > profile.groupSize[0];
    }

    void OnSectors(const SiteProfile& site) {
        const auto stride = StrideOf(site.worst);
        const std::int64_t bytes = site.worst.touches.front().bytes;
        const bool inRuns = stride && *stride <= bytes;
        if (site.traffic.Waste() < (inRuns ? 4 : 2) * site.traffic.requests ||
            (inRuns && HasIdleLanesBetween(site.worst)))
            return;
        const std::string how =
            !stride  ? fmt::format("neighbouring work-items {} scattered places", VerbOf(site.site))
            : inRuns ? fmt::format("a warp's lanes {} short runs that lie apart", VerbOf(site.site))
                     : fmt::format("neighbouring work-items {} {} bytes apart", VerbOf(site.site), *stride);
        const char* cure =
            WarpSpansRows() && (inRuns || profile.groupSize[0] <= 2)
                ? "Make the work-group wider in x, so that a warp stays in one row of {}."
            : !stride || inRuns
                ? "If you can choose the order of {} or of the work-items, put together what is used together."
            : *stride <= 8 * bytes && *stride <= 32
                ? "If there are records in {}, take a whole one at once, or give each member an array of its own. If a "
                  "work-item has several elements, let it step by the number of work-items."
                : "Let get_global_id(0) count through neighbouring elements of {}. Where another access needs the "
                  "other order, go through a tile in local memory.";
        Add(site.worst.buffer,
            {"uncoalesced", site.site.place, fmt::format("{}, so a warp takes {}", how, AgainstLeast(site, "sectors")),
             cure, WasteShare(site)});
    }

    void OnBanks(const SiteProfile& site) {
        const auto stride = StrideOf(site.worst);
        const Traffic& worst = site.worst.traffic;
        const std::int64_t bytes = site.worst.touches.front().bytes;
        const bool isApart = stride && *stride > bytes;
        const bool isEven = isApart && *stride / bytes % 2 == 0;
        if (WarpSpansRows() && !isEven && worst.cost <= 2 * worst.least) // two rows of any tile may share a few banks
            return;
        const std::string how =
            isEven ? fmt::format("neighbouring work-items {} local memory {} bytes apart and meet in the same banks",
                                 VerbOf(site.site), *stride)
                   : fmt::format("several lanes {} different words in one bank of local memory", VerbOf(site.site));
        const char* cure =
            isEven && *stride >= 8 * bytes && site.traffic.cost == site.traffic.requests * worst.cost
                ? "Make each row of {} one element longer, so that a column runs through all banks."
            : stride && !isEven && WarpSpansRows()
                ? "A warp spans several rows of {}. Make the work-group wider in x, or change the length of a row."
                : "Let a warp's lanes use neighbouring elements of {}, or ones an odd number apart.";
        Add(site.worst.buffer,
            {"bank-conflict", site.site.place,
             fmt::format("{}, so a warp takes {}", how, AgainstLeast(site, "wavefronts")), cure, WasteShare(site)});
    }

    void OnConstants(const SiteProfile& site) {
        if (site.traffic.cost >= 4 * site.traffic.requests)
            Add(site.worst.buffer,
                {"constant-spread", site.site.place,
                 fmt::format("a warp reads up to {} addresses in constant memory, which serves one at a time",
                             site.worst.traffic.cost),
                 "Keep `constant` for what all lanes read alike, and put {} in global or local memory.",
                 Ratio(site.traffic.Waste(), costs[Space::Constant] + costs[Space::Global])});
    }

    void OnAtomics(const SiteProfile& site) {
        const Traffic& traffic = site.traffic;
        const std::string& buffer = site.worst.buffer;
        const bool isGlobal = site.site.space == Space::Global;
        if (traffic.turns >= 6 * traffic.requests) {
            Add(buffer,
                {"atomic-contention", site.site.place,
                 fmt::format("{} lanes of a warp change the same address in `{}`, one after another",
                             Roughly(Ratio(traffic.turns, traffic.requests)), buffer),
                 isGlobal ? "Combine the group's values in local memory first, and let one work-item do the atomic."
                          : "Combine values in a private variable first, or in a tree reduction.",
                 Ratio(traffic.turns - traffic.requests, traffic.turns + costs[site.site.space])});
        } else if (const auto use = profile.buffers.find(buffer); isGlobal && use != profile.buffers.end() &&
                                                                  traffic.cost >= 2 * traffic.least &&
                                                                  use->second.atomics >= 16 * use->second.atomicWords) {
            Add(buffer, {"atomic-contention", site.site.place,
                         fmt::format("work-items from all groups queue for the same words of `{}`, {} or more for each",
                                     buffer, use->second.atomics / use->second.atomicWords),
                         "Give each work-group a copy in local memory, and add that to the buffer once at the end.",
                         Ratio(traffic.cost, costs[Space::Global])});
        }
    }

    /// The site that moves the most of a buffer, and the buffer's share of the sectors that are needed.
    std::pair<const SiteProfile*, double> Busiest(const std::string& buffer, Kind kind) {
        const SiteProfile* busiest = nullptr;
        std::uint64_t sectors = 0;
        for (const auto& [number, site] : profile.sites)
            if (site.site.space == Space::Global && site.site.kind == kind && site.worst.buffer == buffer) {
                sectors += site.traffic.least;
                if (busiest == nullptr || site.traffic.cost > busiest->traffic.cost)
                    busiest = &site;
            }
        return {busiest, Ratio(sectors, leastSectors)};
    }

    void OnReuse(const std::string& buffer, const BufferUse& use) {
        const double rewrites = Ratio(use.writes, use.writtenByGroups);
        if (const auto [site, share] = Busiest(buffer, Kind::Store); site != nullptr && rewrites >= 4) {
            const bool isShared = StrideOf(site->worst) == 0;
            return Add(buffer,
                       {"rewritten", site->site.place,
                        isShared
                            ? fmt::format("neighbouring work-items write the same word of `{}`", buffer)
                            : fmt::format("a work-group writes each word of `{}` {} times", buffer, Roughly(rewrites)),
                        isShared ? "If they are meant to add up, that is a race: use a reduction or an atomic. If not, "
                                   "let one of them write."
                                 : "Keep the value in a private variable or in local memory, and store it once.",
                        share * (1 - 1 / rewrites)});
        }

        const auto [site, share] = Busiest(buffer, Kind::Load);
        const double byWarps = Ratio(use.warpReads, use.readByGroups);
        const bool isAlike = use.reads >= 24 * use.warpReads; // all lanes read the same
        // A few settings that are read alike stay in the nearest cache on any GPU.
        if (site == nullptr || byWarps < (isAlike ? 2 : fewestRereads) ||
            (isAlike && use.readByGroups < 64 * use.groups))
            return;
        Add(buffer, {"reread", site->site.place,
                     fmt::format("a work-group reads each word of `{}` {} times", buffer,
                                 Roughly(Ratio(use.reads, use.readByGroups))),
                     isAlike ? "All lanes read the same. Let each work-item load one element of {} into a tile in "
                               "local memory, and all use that; a small table can be `constant`."
                             : "Load each part of {} once: into a private variable if one work-item needs it again, or "
                               "into a tile in local memory if several do.",
                     share * (1 - 1 / byWarps)});
    }

    void OnLanes() {
        const std::uint64_t slots = profile.TotalWork().instructions * profile.warpSize;
        for (const auto& [place, work] : profile.lines) {
            const double share = Ratio(work.idle, slots);
            const bool atEdge = !work.leavesLoop && 2 * work.idleAtEdge > work.idle;
            if (share < (atEdge ? smallestEdgeShare : smallestIdleShare))
                continue;
            Add("", {"divergence", place,
                     fmt::format("{}, so {:.0f}% of the kernel's lanes are idle",
                                 work.leavesLoop ? "lanes leave this loop at different times and wait for the last"
                                 : atEdge        ? "a part of a warp works on from here while the rest waits"
                                                 : "a warp's lanes go different ways here and wait for each other",
                                 100 * share),
                     work.leavesLoop ? "Give neighbouring work-items about the same number of turns."
                     : atEdge        ? "Share that work out among all work-items, or divide them at a whole warp."
                                     : "Let neighbouring work-items decide alike, so that whole warps go one way.",
                     share});
        }
    }

    void OnGroups() {
        const std::uint64_t items = Volume(profile.groupSize);
        const std::uint64_t room = (items + profile.warpSize - 1) / profile.warpSize * profile.warpSize;
        const double share = Ratio(room - items, room);
        const bool isAlone = profile.groups == profile.launches;
        // A last small step, such as adding up a few sums, is not worth a word.
        if (share < smallestIdleShare || (isAlone && profile.TotalWork().instructions < 1000 * profile.launches))
            return;
        Add("", {"group-size", profile.entry,
                 fmt::format("a work-group of {} fills only {:.0f}% of its warps' lanes", items, 100 * (1 - share)),
                 isAlone ? "It is the only group, too. Share the work out among thousands of work-items."
                 : profile.groupWasChosen
                     ? fmt::format("The driver can only pick a size that divides the launch. Round the launch up to a "
                                   "multiple of {}, and guard the kernel.",
                                   profile.warpSize)
                     : fmt::format("Launch groups of a multiple of {} work-items.", profile.warpSize),
                 share});
    }

    const Profile& profile;
    std::map<Space, std::uint64_t> costs;
    std::uint64_t leastSectors = 0;
    std::map<std::pair<std::string, std::string>, Parts> found; ///< by kind and cure
};

} // namespace

std::vector<Advice> AdviseOn(const Profile& profile) {
    return Adviser(profile).Run();
}

std::string NameOf(const Place& place, const Profile& profile) {
    const std::string file = Path(profile.files.at(place.file).name).filename().string();
    return fmt::format("{}line {}", place.file == profile.entry.file ? "" : file + ", ", place.line);
}

std::string Roughly(double number) {
    return fmt::format("{:g}", number >= 20  ? std::round(number)
                               : number >= 1 ? std::round(number * 10) / 10
                                             : std::round(number * 1000) / 1000);
}

} // namespace gpgpu::warp
