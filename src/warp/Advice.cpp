#include "warp/Advice.h"

#include "base/Path.h"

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
constexpr double fewestRereads = 6; ///< a cache does as well as local memory for fewer

/// The distance from one lane's address to the next one's, if most agree on it.
std::optional<std::int64_t> StrideOf(const Example& example) {
    std::map<std::int64_t, std::size_t> votes;
    for (std::size_t i = 1; i < example.touches.size(); i++)
        votes[static_cast<std::int64_t>(example.touches[i].address - example.touches[i - 1].address)]++;
    for (const auto& [stride, count] : votes)
        if (3 * count >= 2 * (example.touches.size() - 1))
            return std::max(stride, -stride);
    return std::nullopt;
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
        for (const auto& [number, site] : profile.sites)
            costs[site.site.space] += site.traffic.cost;
    }

    std::vector<Advice> Run() {
        for (const auto& [number, site] : profile.sites) {
            if (site.site.kind == Kind::Atomic)
                OnAtomics(site);
            else if (2 * site.traffic.cost < 3 * site.traffic.least)
                continue; // a run that starts in the middle of a sector, as in any stencil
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

        std::vector<Advice> all;
        for (auto& [key, parts] : found) {
            Advice& advice = all.emplace_back(parts.largest);
            advice.share = parts.share;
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
    /// Accesses that do the same to the same buffer have one cause, and get one sentence.
    struct Parts {
        Advice largest;
        double share = 0;
        std::set<Place> places;
    };

    void Add(const std::string& subject, const Advice& advice) {
        Parts& parts = found[{advice.kind, subject}];
        if (advice.share > parts.largest.share)
            parts.largest = advice;
        parts.share += advice.share;
        parts.places.insert(advice.place);
    }

    double WasteShare(const SiteProfile& site) { return Ratio(site.traffic.Waste(), costs[site.site.space]); }

    void OnSectors(const SiteProfile& site) {
        const std::string& buffer = site.worst.buffer;
        const auto stride = StrideOf(site.worst);
        const std::int64_t bytes = site.worst.touches.front().bytes;
        const bool inRuns = stride && *stride <= bytes;
        if (site.traffic.Waste() < (inRuns ? 4 : 2) * site.traffic.requests)
            return;
        const std::string how =
            !stride  ? fmt::format("neighbouring work-items {} scattered places", VerbOf(site.site))
            : inRuns ? fmt::format("a warp's lanes {} short runs that lie apart", VerbOf(site.site))
                     : fmt::format("neighbouring work-items {} {} bytes apart", VerbOf(site.site), *stride);
        const char* cure =
            !stride  ? "If you can choose the order of `{}` or of the work-items, put together what is used together."
            : inRuns ? "Make the work-group 32 wide in x, so that a warp stays in one row of `{}`."
            : *stride <= 8 * bytes && *stride <= 32
                ? "If `{}` holds records, take a whole one at once, or give each member an array of its own. If a "
                  "work-item has several elements, let it step by the number of work-items."
                : "Let get_global_id(0) count through neighbouring elements of `{}`. Where another access needs the "
                  "other order, go through a tile in local memory.";
        Add(buffer + VerbOf(site.site),
            {"uncoalesced", site.site.place, fmt::format("{}, so a warp takes {}", how, AgainstLeast(site, "sectors")),
             fmt::format(fmt::runtime(cure), buffer), WasteShare(site)});
    }

    void OnBanks(const SiteProfile& site) {
        const auto stride = StrideOf(site.worst);
        const std::int64_t bytes = site.worst.touches.front().bytes;
        const std::string how =
            stride && *stride > bytes
                ? fmt::format("neighbouring work-items {} local memory {} bytes apart and meet in the same banks",
                              VerbOf(site.site), *stride)
                : fmt::format("several lanes {} different words in one bank of local memory", VerbOf(site.site));
        const bool isColumn = stride && *stride >= 16 * bytes && *stride / bytes % 2 == 0 &&
                              site.traffic.cost == site.traffic.requests * site.worst.traffic.cost;
        Add(site.worst.buffer,
            {"bank-conflict", site.site.place,
             fmt::format("{}, so a warp takes {}", how, AgainstLeast(site, "wavefronts")),
             isColumn
                 ? fmt::format("Make each row of `{}` one element longer, so that a column runs through all banks.",
                               site.worst.buffer)
                 : fmt::format("Let a warp's lanes use neighbouring elements of `{}`, or ones an odd number apart.",
                               site.worst.buffer),
             WasteShare(site)});
    }

    void OnConstants(const SiteProfile& site) {
        if (site.traffic.cost >= 4 * site.traffic.requests)
            Add(site.worst.buffer,
                {"constant-spread", site.site.place,
                 fmt::format("a warp reads up to {} addresses in constant memory, which serves one at a time",
                             site.worst.traffic.cost),
                 fmt::format("Keep `constant` for what all lanes read alike, and put `{}` in global or local memory.",
                             site.worst.buffer),
                 Ratio(site.traffic.Waste(), costs[Space::Constant] + costs[Space::Global])});
    }

    void OnAtomics(const SiteProfile& site) {
        const Traffic& traffic = site.traffic;
        const std::string& buffer = site.worst.buffer;
        const bool isGlobal = site.site.space == Space::Global;
        if (traffic.turns >= 6 * traffic.requests) {
            Add(buffer, {"atomic-contention", site.site.place,
                         fmt::format("{} lanes of a warp change the same address in `{}`, one after another",
                                     Roughly(Ratio(traffic.turns, traffic.requests)), buffer),
                         isGlobal ? "Combine the group's values in local memory first, and let one work-item do the "
                                    "atomic."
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

    /// The site that moves the most of a buffer, and the buffer's share of all sectors.
    std::pair<const SiteProfile*, double> Busiest(const std::string& buffer, Kind kind) {
        const SiteProfile* busiest = nullptr;
        std::uint64_t sectors = 0;
        for (const auto& [number, site] : profile.sites)
            if (site.site.space == Space::Global && site.site.kind == kind && site.worst.buffer == buffer) {
                sectors += site.traffic.least; // the rest is OnSectors()'s
                if (busiest == nullptr || site.traffic.cost > busiest->traffic.cost)
                    busiest = &site;
            }
        return {busiest, Ratio(sectors, costs[Space::Global])};
    }

    void OnReuse(const std::string& buffer, const BufferUse& use) {
        const double rewrites = Ratio(use.writes, use.writtenByGroups);
        const double rereads = Ratio(use.warpReads, use.readByGroups);
        if (const auto [site, share] = Busiest(buffer, Kind::Store); site != nullptr && rewrites >= 4)
            return Add(buffer,
                       {"rewritten", site->site.place,
                        fmt::format("a work-group writes each word of `{}` {} times", buffer, Roughly(rewrites)),
                        "Keep the value in a private variable or in local memory, and store it once.",
                        share * (1 - 1 / rewrites)});

        const auto [site, share] = Busiest(buffer, Kind::Load);
        // A few settings that all lanes read alike stay in the nearest cache on any GPU.
        if (site == nullptr || rereads < fewestRereads ||
            (use.reads >= 16 * use.warpReads && use.readByGroups < 256 * use.groups))
            return;
        Add(buffer, {"reread", site->site.place,
                     fmt::format("a work-group reads each word of `{}` {} times", buffer,
                                 Roughly(Ratio(use.reads, use.readByGroups))),
                     "Load it once: into a private variable if one work-item needs it again, or into a tile in local "
                     "memory if several do.",
                     share * (1 - 1 / rereads)});
    }

    void OnLanes() {
        const std::uint64_t slots = profile.TotalWork().instructions * profile.warpSize;
        for (const auto& [place, work] : profile.lines)
            if (const double share = Ratio(work.idle, slots); share >= smallestIdleShare)
                Add(NameOf(place, profile),
                    {"divergence", place,
                     fmt::format("{}, so {:.0f}% of the kernel's lanes are idle",
                                 work.leavesLoop ? "lanes leave this loop at different times and wait for the last"
                                                 : "a warp's lanes go different ways here and wait for each other",
                                 100 * share),
                     work.leavesLoop ? "Give neighbouring work-items about the same number of turns."
                                     : "Let neighbouring work-items decide alike, so that whole warps go one way, or "
                                       "share the work out among all of them.",
                     share});

        const std::uint64_t items = Volume(profile.groupSize);
        const std::uint64_t room = (items + profile.warpSize - 1) / profile.warpSize * profile.warpSize;
        if (const double share = Ratio(room - items, room);
            share >= smallestIdleShare && profile.groups > profile.launches)
            Add("",
                {"group-size", profile.entry,
                 fmt::format("a work-group of {} fills only {:.0f}% of its warps' lanes", items, 100 * (1 - share)),
                 fmt::format(fmt::runtime(profile.groupWasChosen
                                              ? "The driver can only pick a size that divides the launch. Round the "
                                                "launch up to a multiple of {}, and guard the kernel."
                                              : "Launch groups of a multiple of {} work-items."),
                             profile.warpSize),
                 share});
    }

    const Profile& profile;
    std::map<Space, std::uint64_t> costs;
    std::map<std::pair<std::string, std::string>, Parts> found; ///< by kind and subject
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
