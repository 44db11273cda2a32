#include "check/Budgets.h"

#include "base/Strings.h"
#include "course/Cases.h"
#include "warp/Advice.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>

namespace gpgpu {
namespace {

using course::Budget;
using warp::Kind;
using warp::Space;

/// The sum for `array`, or for all, scaled up from a sample.
double WordsOf(const warp::Profile& launch, std::uint64_t warp::BufferUse::*count, const std::string& array,
               const Binds& binds) {
    double words = 0;
    for (const auto& [name, use] : launch.buffers)
        if (array.empty() || FoldName(binds.contains(name) ? binds.at(name) : name) == FoldName(array))
            words += static_cast<double>(use.*count);
    return words * warp::Ratio(launch.groups, launch.groupsCounted);
}

double CountIn(const warp::Profile& launch, const Budget& budget, const Binds& binds) {
    const auto number = [](std::uint64_t count) { return static_cast<double>(count); };
    switch (budget.count) {
    case Budget::Reads: return WordsOf(launch, &warp::BufferUse::reads, budget.array, binds);
    case Budget::Writes: return WordsOf(launch, &warp::BufferUse::writes, budget.array, binds);
    case Budget::Atomics: return WordsOf(launch, &warp::BufferUse::atomics, budget.array, binds);
    case Budget::LoadSectors: return number(launch.TrafficOf(Space::Global, Kind::Load).cost);
    case Budget::StoreSectors: return number(launch.TrafficOf(Space::Global, Kind::Store).cost);
    case Budget::LocalReads: return number(launch.TrafficOf(Space::Local, Kind::Load).bytes / warp::wordBytes);
    case Budget::BankConflicts: return number(launch.TrafficOf(Space::Local).Waste());
    case Budget::Barriers: return warp::Ratio(launch.TotalWork().barriers, launch.groups);
    case Budget::Instructions: return number(launch.TotalWork().instructions);
    case Budget::ActiveLanes: return number(launch.TotalWork().laneInstructions) / launch.warpSize;
    }
    return 0;
}

double Spent(const Budget& budget, const std::vector<warp::Profile>& launches, const Binds& binds) {
    double total = 0;
    double instructions = 0;
    for (const warp::Profile& launch : launches)
        if (budget.kernel.empty() || launch.kernel == budget.kernel) {
            const double count = CountIn(launch, budget, binds);
            total = budget.count == Budget::Barriers ? std::max(total, count) : total + count;
            instructions += static_cast<double>(launch.TotalWork().instructions);
        }
    return budget.count == Budget::ActiveLanes ? total / std::max(instructions, 1.0) : total;
}

std::string AmountOf(const Budget& budget, double count) {
    return budget.count == Budget::ActiveLanes ? fmt::format("{:.0f}%", std::floor(100 * count + 1e-9))
                                               : fmt::format("{:.0f}", std::floor(count + 1e-9));
}

/// "512 sectors for stores"
std::string Spelled(const Budget& budget, double count) {
    constexpr std::array things = {"reads of",
                                   "writes to",
                                   "atomic operations on",
                                   "sectors for loads",
                                   "sectors for stores",
                                   "reads of local memory",
                                   "bank conflicts",
                                   "barriers for a group",
                                   "instructions by warps",
                                   "of the lanes at work"};
    return fmt::format("{} {}{}{}", AmountOf(budget, count), things[budget.count],
                       budget.count > Budget::Atomics ? ""
                       : budget.array.empty()         ? " global memory"
                                                      : ' ' + budget.array,
                       budget.kernel.empty() ? "" : " in " + budget.kernel);
}

/// The line that has the most of a count, where it can be told.
std::string WorstLine(const Budget& budget, const std::vector<warp::Profile>& launches) {
    const bool isLocal = budget.count == Budget::BankConflicts || budget.count == Budget::LocalReads;
    const Kind kind = budget.count == Budget::Writes || budget.count == Budget::StoreSectors ? Kind::Store
                      : budget.count == Budget::Atomics                                      ? Kind::Atomic
                                                                                             : Kind::Load;
    std::map<std::string, std::uint64_t> counts;
    for (const warp::Profile& launch : launches)
        for (const auto& [number, site] : launch.sites)
            if ((budget.kernel.empty() || launch.kernel == budget.kernel) &&
                site.site.space == (isLocal ? Space::Local : Space::Global) &&
                (site.site.kind == kind || budget.count == Budget::BankConflicts) &&
                (budget.array.empty() || FoldName(site.worst.buffer) == FoldName(budget.array)))
                counts[warp::NameOf(site.site.place, launch)] +=
                    budget.count == Budget::BankConflicts                                         ? site.traffic.Waste()
                    : budget.count == Budget::LoadSectors || budget.count == Budget::StoreSectors ? site.traffic.cost
                                                                                                  : site.traffic.bytes;
    const auto worst = std::max_element(counts.begin(), counts.end(),
                                        [](const auto& left, const auto& right) { return left.second < right.second; });
    if (worst == counts.end() || !budget.isMost || budget.count > Budget::BankConflicts)
        return "";
    const bool repeats = budget.count == Budget::Reads || budget.count == Budget::LoadSectors;
    return fmt::format(" Most are at {}{}.", worst->first,
                       repeats ? "; a load counts each time that the source makes it" : "");
}

/// The reference's own loop gives the right result too, in one work-item or in all of them.
Verdict JudgeSharing(const course::Exercise& exercise, const course::Case& chosen,
                     const std::vector<warp::Profile>& launches, const Binds& binds) {
    const char* const cure = "The result is right, but each work-item should compute its own part of it.";
    const bool fillsWarps = std::all_of(launches.begin(), launches.end(), [](const warp::Profile& launch) {
        return warp::Volume(launch.groupSize) >= launch.warpSize;
    });
    const auto hasOwn = [&](Budget::Count count) {
        return std::any_of(exercise.budgets.begin(), exercise.budgets.end(),
                           [&](const Budget& own) { return own.count == count; });
    };
    const Budget lanes = {Budget::ActiveLanes};
    if (const double share = Spent(lanes, launches, binds);
        fillsWarps && !hasOwn(Budget::ActiveLanes) && share < 1.0 / 16)
        return {Verdict::Failed, fmt::format("it has only {}, so a few work-items do nearly everything. {}",
                                             Spelled(lanes, share), cure)};
    for (const course::Argument& array : exercise.arguments)
        for (const warp::Profile& launch : launches)
            if (const auto scalars = static_cast<double>(chosen.ExtentOf(array).Scalars());
                array.use == course::Argument::Output && !hasOwn(Budget::Writes) && scalars >= launch.warpSize &&
                WordsOf(launch, &warp::BufferUse::writtenByGroups, array.name, binds) >= 2 * scalars)
                return {Verdict::Failed,
                        fmt::format("several groups write the same elements of {}. {}", array.name, cure)};
    return {Verdict::Passed, "the work-items share the work"};
}

} // namespace

Verdict JudgeBudgets(const course::Exercise& exercise, const std::vector<warp::Profile>& launches, const Binds& binds) {
    const course::Case chosen = course::ProfileCase(exercise);
    if (exercise.budgets.empty())
        return JudgeSharing(exercise, chosen, launches, binds);
    if (std::any_of(launches.begin(), launches.end(), [](const warp::Profile& launch) { return launch.stopped; }))
        return {Verdict::Failed, fmt::format("with {}, its work-items do too much to be counted. Each should do only "
                                             "its own part of the work.",
                                             chosen.sizes)};
    std::vector<std::string> kept;
    for (const Budget& budget : exercise.budgets) {
        const double spent = Spent(budget, launches, binds);
        const double limit = budget.limit.Evaluate(chosen.values);
        const std::string bound = fmt::format("at {} {}", budget.isMost ? "most" : "least", AmountOf(budget, limit));
        if (budget.isMost ? spent > limit : spent < limit)
            return {Verdict::Failed,
                    fmt::format("with {}, it has {}, and the budget is {}.{} {}{}`gpgpu profile` counts each line.",
                                chosen.sizes, Spelled(budget, spent), bound, WorstLine(budget, launches), budget.why,
                                budget.why.empty() ? "" : " ")};
        kept.push_back(fmt::format("{} ({})", Spelled(budget, spent), bound));
    }
    const Verdict sharing = JudgeSharing(exercise, chosen, launches, binds);
    return sharing.status == Verdict::Failed ? sharing : Verdict{Verdict::Passed, Join(kept)};
}

} // namespace gpgpu
