// A graph laid out for the host: a list of tasks, one for each node in each octave, that each work on a block of
// samples. In list order they are a sequential program; their `needs` make them a flow graph.
#pragma once

#include "noise/Definition.h"

#include <cstdint>
#include <functional>
#include <vector>

namespace gpgpu::noise {

/// One thread's memory for a block.
struct Workspace {
    std::size_t count = 0;                  ///< samples in the current block
    std::vector<std::vector<Point>> spaces; ///< coordinates; the first are the samples' own
    std::vector<std::vector<double>> values;
};

struct HostProgram {
    struct Task {
        std::function<void(Workspace&)> run;
        std::vector<std::size_t> needs; ///< earlier tasks
    };

    /// `graph` must outlive the program.
    HostProgram(const Node& graph, int dimensions, std::uint64_t seed);

    Workspace MakeWorkspace() const;
    void Run(Workspace& workspace) const;

    std::vector<Task> tasks;
    std::size_t spaceCount = 1;
    std::size_t valueCount = 0;
    std::size_t result = 0; ///< which of the values
    std::size_t blockSize = 0;
};

} // namespace gpgpu::noise
