// The host side of ParticleSystemTuned.cl: the buffers and launches that sort the particles by cell.
#pragma once

#include "compute/Program.h"
#include "harness/BoundKernel.h"
#include "host/Liquid.h"

#include <vector>

namespace gpgpu {

class ParticleGrid {
public:
    ParticleGrid(const Device& device, const cl::CommandQueue& queue, const cl::Program& program, std::size_t count);

    /// What the update kernel is offered beyond the plain lab's arguments.
    static std::vector<Offer> Offers();

    /// Says that the particles on the device are in their original order.
    void ResetOrder();
    /// Queues a sort of the particles, and a launch of `update` that writes them back in their new order.
    void Step(BoundKernel& update, const cl::Buffer& positions, const cl::Buffer& velocities, float radius);
    /// Puts a state that was read from the device back in its original order.
    void RestoreOrder(ParticleState& state);

private:
    template <typename... Arguments>
    void Launch(cl::Kernel& kernel, std::size_t items, const Arguments&... arguments);

    cl::CommandQueue queue;
    cl::Kernel countCells, sumChunks, scanChunks, scanCells, sortParticles;
    cl::Buffer cellCounts, cellStarts, chunkSums, cells, tickets, sorted, ids, sortedIds;
    cl_int count;
    cl_int pitch;
    /// As in release 1.0.0, whose copies must keep running: they count one particle in a work-item, and sort into four
    /// arrays of `pitch` floats.
    bool takesPitch;
    std::size_t lanes;
    cl_int largestSide;
    std::size_t group = 64;
};

} // namespace gpgpu
