#include "labs/ParticleLaunch.h"

#include <algorithm>

namespace gpgpu {
namespace {

constexpr std::size_t pairsPerLaunch = 1 << 29; // Windows resets a GPU that is busy for 2 s

std::size_t LargestDivisor(std::size_t count, std::size_t most) {
    while (count % most != 0)
        most--;
    return most;
}

} // namespace

std::vector<ParticleLaunch> PlanLaunches(const NamedKernel& kernel, const Device& device, const KernelSource& source,
                                         std::size_t count) {
    // An offset shifts get_global_id() alone, so a kernel that counts in any other way needs a single launch.
    const bool inParts = kernel.Declares("nrParticles") && !source.Mentions("get_group_id") &&
                         !source.Mentions("get_num_groups") && !source.Mentions("get_global_size");
    const std::size_t required = kernel.getWorkGroupInfo<CL_KERNEL_COMPILE_WORK_GROUP_SIZE>(device.handle)[0];
    const std::size_t wanted = std::min(GroupSize(kernel, device, 64), count);
    std::size_t group = required != 0 ? required : LargestDivisor(count, wanted);
    std::size_t items = RoundUp(count, group);
    // Where the count has no good divisor, full groups take most particles and one smaller group the rest. Work-items
    // that share tiles through a barrier may count on their group's size dividing the count.
    if (required == 0 && group < smallestGoodGroup && inParts && !source.Mentions("barrier")) {
        group = wanted;
        items = count - count % group;
    }

    std::vector<ParticleLaunch> launches;
    const std::size_t slice = inParts ? RoundUp(pairsPerLaunch / count, group) : items;
    for (std::size_t first = 0; first < items; first += slice)
        launches.push_back({first, std::min(slice, items - first), group});
    if (items < count)
        launches.push_back({items, count - items, count - items});
    return launches;
}

} // namespace gpgpu
