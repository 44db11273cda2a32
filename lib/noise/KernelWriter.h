// Turns a graph into one OpenCL kernel: calls to the functions in kernels/noise/, and the steps that fill the table
// those calls read. The text depends on the graph's structure only.
#pragma once

#include "noise/NumberTable.h"

#include <functional>
#include <string>
#include <vector>

namespace gpgpu::noise {

struct KernelPlan {
    using Filler = std::function<void(NumberTable&)>;

    std::string text; ///< with #include lines
    int axes = 0;
    int rows = 0;
    int tileBlocks = 0;
    std::size_t frameCount = 1;
    std::vector<Filler> fillers; ///< in the order in which the kernel reads; they point into the graph

    /// The whole source, as a student can read it.
    std::string Linked() const;
};

KernelPlan WriteKernel(const Node& graph, const KernelShape& shape);

} // namespace gpgpu::noise
