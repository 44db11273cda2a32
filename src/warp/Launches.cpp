#include "warp/Launches.h"

#include <numbers>
#include <numeric>

namespace gpgpu::warp {

bool IsSampleEnough(std::uint64_t instructions, std::uint64_t groupsDone, std::uint64_t groups,
                    std::uint64_t earlierSamples) {
    const std::uint64_t budget = Reduced(launchBudget, earlierSamples);
    const bool isNearlyDone = 4 * groupsDone >= 3 * groups && instructions < 2 * budget;
    return groupsDone < groups && !isNearlyDone && instructions >= budget;
}

std::uint64_t SpreadingStep(std::uint64_t groups) {
    auto step = static_cast<std::uint64_t>(static_cast<double>(groups) / std::numbers::phi);
    while (std::gcd(step, groups) != 1)
        step++;
    return step;
}

Sizes ChooseGroup(const Sizes& globalSize) {
    Sizes group{};
    std::uint64_t room = 256;
    for (std::size_t axis = 0; axis < group.size(); axis++) {
        for (group[axis] = room; globalSize[axis] % group[axis] != 0;)
            group[axis]--;
        for (std::uint64_t whole = room / 32 * 32; whole > 0 && group[axis] % 32 != 0; whole -= 32)
            if (globalSize[axis] % whole == 0) // full warps are worth more than a large group
                group[axis] = whole;
        room /= group[axis];
    }
    return group;
}

} // namespace gpgpu::warp
