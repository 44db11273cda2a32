#include "harness/Guards.h"

#include <algorithm>

namespace gpgpu {
namespace {

/// Each buffer has its own, or copying one guard zone onto another would go unnoticed.
cl_uint GuardPattern(std::size_t index) {
    return 0x4B1D5EEDU + 0x10101U * static_cast<cl_uint>(index);
}

} // namespace

cl::Buffer Guards::Allocate(const cl::Context& context, const cl::CommandQueue& queue, const std::string& name,
                            std::size_t bytes, std::size_t zoneWords) {
    cl::Buffer buffer(context, CL_MEM_READ_WRITE, bytes + zoneWords * sizeof(cl_uint));
    auto guard = std::find_if(guards.begin(), guards.end(),
                              [&](const Guard& other) { return !name.empty() && other.name == name; });
    if (guard == guards.end())
        guard = guards.emplace(guard);
    *guard = {name, buffer, bytes, zoneWords};
    const std::vector<cl_uint> zone(zoneWords, GuardPattern(guard - guards.begin()));
    queue.enqueueWriteBuffer(buffer, CL_TRUE, bytes, zoneWords * sizeof(cl_uint), zone.data());
    return buffer;
}

void Guards::Name(cl_mem buffer, const std::string& name) {
    for (Guard& guard : guards)
        if (guard.buffer() == buffer)
            guard.name = name;
}

std::vector<Overrun> Guards::FindOverruns(const cl::CommandQueue& queue) const {
    std::vector<Overrun> overruns;
    for (std::size_t i = 0; i < guards.size(); i++) {
        std::vector<cl_uint> zone(guards[i].words);
        queue.enqueueReadBuffer(guards[i].buffer, CL_TRUE, guards[i].offset, zone.size() * sizeof(cl_uint),
                                zone.data());
        const auto last =
            std::find_if(zone.rbegin(), zone.rend(), [&](cl_uint word) { return word != GuardPattern(i); });
        if (last != zone.rend())
            overruns.push_back({guards[i].name, static_cast<std::size_t>(zone.rend() - last) * sizeof(cl_uint)});
    }
    return overruns;
}

} // namespace gpgpu
