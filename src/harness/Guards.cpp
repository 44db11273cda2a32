#include "harness/Guards.h"

#include <algorithm>

namespace gpgpu {
namespace {

constexpr std::size_t guardWords = 16384;

/// Each buffer has its own, or copying one guard zone onto another would go unnoticed.
cl_uint GuardPattern(std::size_t index) {
    return 0x4B1D5EEDU + 0x10101U * static_cast<cl_uint>(index);
}

} // namespace

cl::Buffer Guards::Allocate(const cl::Context& context, const cl::CommandQueue& queue, const std::string& name,
                            std::size_t bytes) {
    cl::Buffer buffer(context, CL_MEM_READ_WRITE, bytes + guardWords * sizeof(cl_uint));
    auto guard = std::find_if(guards.begin(), guards.end(),
                              [&](const Guard& other) { return !name.empty() && other.name == name; });
    if (guard == guards.end())
        guard = guards.emplace(guard);
    *guard = {name, buffer, bytes};
    const std::vector<cl_uint> zone(guardWords, GuardPattern(guard - guards.begin()));
    queue.enqueueWriteBuffer(buffer, CL_TRUE, bytes, guardWords * sizeof(cl_uint), zone.data());
    return buffer;
}

void Guards::Name(cl_mem buffer, const std::string& name) {
    for (Guard& guard : guards)
        if (guard.buffer() == buffer)
            guard.name = name;
}

std::optional<std::string> Guards::FindOverrun(const cl::CommandQueue& queue) const {
    std::vector<cl_uint> zone(guardWords);
    for (std::size_t i = 0; i < guards.size(); i++) {
        queue.enqueueReadBuffer(guards[i].buffer, CL_TRUE, guards[i].offset, guardWords * sizeof(cl_uint), zone.data());
        if (zone != std::vector<cl_uint>(guardWords, GuardPattern(i)))
            return guards[i].name;
    }
    return std::nullopt;
}

} // namespace gpgpu
