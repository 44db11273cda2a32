// Lets a host class, which is written for the handout's kernel, run anyone's. While one of the class's steps runs, four
// of its OpenCL calls come here: buffers get guard zones, and arguments go where this kernel wants them, if anywhere.
#pragma once

#include "harness/BoundKernel.h"
#include "harness/Guards.h"
#include "trace/Model.h"

#include <functional>
#include <string>
#include <vector>

namespace gpgpu {

struct Adapter {
    /// Takes the launch that the class asks for, and makes what this kernel and this device need.
    using Launcher = std::function<void(const trace::Launch&)>;

    /// Runs one of the class's steps.
    void operator()(const std::function<void()>& step);

    BoundKernel kernel;
    std::vector<Offer> offers; ///< in the order in which the class sets them
    Launcher launch;
    std::function<cl::Buffer(std::size_t bytes)> allocate;
    Guards* guards = nullptr; ///< which learn the names of the buffers
};

} // namespace gpgpu
