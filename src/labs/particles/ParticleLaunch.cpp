#include "labs/particles/ParticleLaunch.h"

#include <fmt/format.h>

#include <algorithm>

namespace gpgpu {
namespace {

constexpr std::size_t pairsPerLaunch = 1 << 29; // Windows resets a GPU that is busy for 2 s
constexpr std::size_t smallestGoodGroup = 32;   // a smaller one leaves a GPU's lanes idle

std::size_t LargestDivisor(std::size_t count, std::size_t most) {
    while (count % most != 0)
        most--;
    return most;
}

/// An offset shifts get_global_id() alone, so a kernel that counts in any other way needs a single launch.
std::string ObstacleToOffset(const BoundKernel& kernel, const KernelSource& source) {
    if (!kernel.Declares("nrParticles"))
        return "has no argument nrParticles";
    for (const char* word : {"get_group_id", "get_num_groups", "get_global_size", "get_global_offset"})
        if (source.Mentions(word))
            return std::string("uses ") + word;
    return source.text.find("##") != std::string::npos ? "pastes names together with ##" : "";
}

} // namespace

ParticlePlan PlanLaunches(const BoundKernel& kernel, const Device& device, const KernelSource& source,
                          std::size_t count, std::size_t wantedGroup) {
    const std::string obstacle = ObstacleToOffset(kernel, source);
    const std::size_t required = kernel.RequiredGroup()[0];
    const std::size_t wanted = std::min(GroupSize(kernel, device, wantedGroup), count);
    std::size_t group = required != 0 ? required : LargestDivisor(count, wanted);
    std::size_t items = RoundUp(count, group);

    // Where the count has no good divisor, full groups take most particles and one smaller group the rest. Work-items
    // that share tiles through a barrier may count on their group's size dividing the count.
    ParticlePlan plan;
    if (required == 0 && group < std::min(wanted, smallestGoodGroup)) {
        if (obstacle.empty() && !source.Mentions("barrier")) {
            group = wanted;
            items = count - count % group;
        } else {
            plan.remark = fmt::format("this kernel {}, so its work-groups must divide the {} particles evenly, and "
                                      "hold only {}. That is slow; try a count that 64 divides",
                                      obstacle.empty() ? "uses barrier" : obstacle, count, group);
        }
    }

    const std::size_t slice = obstacle.empty() ? RoundUp(pairsPerLaunch / count, group) : items;
    for (std::size_t first = 0; first < items; first += slice)
        plan.launches.push_back({first, std::min(slice, items - first), group});
    if (items < count)
        plan.launches.push_back({items, count - items, count - items});
    return plan;
}

} // namespace gpgpu
