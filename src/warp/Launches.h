// How a launch is run: in which groups, in what order, and how much of it.
#pragma once

#include "warp/Profile.h"

#include <cstdint>

namespace gpgpu::warp {

/// The limits are in the simulator's instructions, and not in seconds, so that every machine counts the same groups.
constexpr std::uint64_t launchBudget = 12'000'000;
/// Beyond this a group's work-items are stopped, each once it has had its share. The simulator keeps every result that
/// a group has computed, so this is also what bounds its memory.
constexpr std::uint64_t groupBudget = 20'000'000;

/// A kernel that has been cut short before gets a fraction of that budget.
constexpr std::uint64_t Reduced(std::uint64_t budget, std::uint64_t timesBefore) {
    return timesBefore == 0 ? budget : timesBefore == 1 ? budget / 4 : budget / 16;
}

/// Whether the groups so far will do as a sample.
bool IsSampleEnough(std::uint64_t instructions, std::uint64_t groupsDone, std::uint64_t groups,
                    std::uint64_t earlierSamples);

/// Going round the groups in steps of this length visits each once, and spreads any number of visits evenly.
std::uint64_t SpreadingStep(std::uint64_t groups);

/// What a GPU's driver might pick where the program leaves it open: the most that divides the launch, x first.
Sizes ChooseGroup(const Sizes& globalSize);

} // namespace gpgpu::warp
