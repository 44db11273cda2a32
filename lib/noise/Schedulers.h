// Four ways to run a host program over many blocks. They differ in who does what when, and never in the values.
#pragma once

#include "noise/HostProgram.h"

#include <gpgpu/Generator.h>

#include <functional>

namespace gpgpu::noise {

struct HostJob {
    const HostProgram& program;
    std::size_t blocks;
    std::function<void(Workspace&, std::size_t block)> load;  ///< sets the count and the samples' coordinates
    std::function<void(Workspace&, std::size_t block)> store; ///< takes the result
};

bool HasScheduler(Backend backend);
void Schedule(const HostJob& job, Backend backend, int threads);

} // namespace gpgpu::noise
