#include "labs/particles/ParticleGrid.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gpgpu {
namespace {

constexpr std::size_t chunkCells = 64;   // CHUNK in ParticleSystemTuned.cl
constexpr std::size_t cellsInSquare = 2; // SLICES
constexpr std::size_t widestLoad = 16;
constexpr std::size_t spareParticles = 3; // that the loop over neighbours may read past the end

/// One cell more than the grid has, whose start is where the last real cell ends.
std::size_t ChunksFor(cl_int side) {
    return DivideUp(cellsInSquare * side * side + 1, chunkCells);
}

} // namespace

ParticleGrid::ParticleGrid(const Device& device, const cl::CommandQueue& queue, const cl::Program& program,
                           std::size_t count)
    : queue(queue), countCells(program, "countCells"), sumChunks(program, "sumChunks"),
      scanChunks(program, "scanChunks"), scanCells(program, "scanCells"), sortParticles(program, "sortParticles"),
      count(static_cast<cl_int>(count)), pitch(static_cast<cl_int>(RoundUp(count + spareParticles, widestLoad))),
      takesPitch(sortParticles.getInfo<CL_KERNEL_NUM_ARGS>() == 10), lanes(device.lanes),
      // However small the radius, more cells than this would only be more empty ones to scan.
      largestSide(std::min(2048, 1 + static_cast<cl_int>(std::sqrt(static_cast<double>(count))))) {
    std::vector<cl::Kernel> kernels;
    cl::Program(program).createKernels(&kernels);
    for (const cl::Kernel& kernel : kernels)
        group = GroupSize(kernel, device, group);

    const cl::Context context = queue.getInfo<CL_QUEUE_CONTEXT>();
    const auto zeroed = [&](std::size_t words) {
        std::vector<cl_int> zeros(words);
        return cl::Buffer(context, CL_MEM_COPY_HOST_PTR, words * sizeof(cl_int), zeros.data());
    };
    chunkSums = zeroed(ChunksFor(largestSide));
    cellCounts = zeroed(ChunksFor(largestSide) * chunkCells);
    cellStarts = zeroed(ChunksFor(largestSide) * chunkCells);
    cells = zeroed(count);
    tickets = zeroed(count);
    sorted = zeroed(4 * static_cast<std::size_t>(pitch));
    ids = zeroed(count);
    sortedIds = zeroed(count);
}

std::vector<Offer> ParticleGrid::Offers() {
    return {{"sorted", {"float*"}}, {"pitch", {"int"}}, {"ids", {"int*"}}, {"cellStarts", {"int*"}}, {"side", {"int"}}};
}

void ParticleGrid::ResetOrder() {
    std::vector<cl_int> rows(count);
    std::iota(rows.begin(), rows.end(), 0);
    queue.enqueueWriteBuffer(ids, CL_TRUE, 0, rows.size() * sizeof(cl_int), rows.data());
}

template <typename... Arguments>
void ParticleGrid::Launch(cl::Kernel& kernel, std::size_t items, const Arguments&... arguments) {
    [[maybe_unused]] cl_uint index = 0;
    (kernel.setArg(index++, arguments), ...);
    queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(RoundUp(items, group)), cl::NDRange(group));
}

void ParticleGrid::Step(BoundKernel& update, const cl::Buffer& positions, const cl::Buffer& velocities, float radius) {
    // Cells are a little wider than the radius, so that rounding never puts two neighbours two cells apart.
    const auto side =
        static_cast<cl_int>(std::clamp(2 * wall / (1.001F * radius), 1.0F, static_cast<float>(largestSide)));
    const auto chunks = static_cast<cl_int>(ChunksFor(side));

    // The queue runs these in order, each after the one before has finished. The host waits for none of them.
    Launch(countCells, takesPitch ? count : DivideUp(count, lanes), positions, count, side, cellCounts, cells, tickets);
    Launch(sumChunks, chunks, cellCounts, chunks, chunkSums);
    Launch(scanChunks, group, chunkSums, chunks, cl::Local(group * sizeof(cl_int)));
    Launch(scanCells, chunks, cellCounts, chunks, chunkSums, cellStarts);
    if (takesPitch)
        Launch(sortParticles, count, cells, tickets, count, cellStarts, positions, velocities, ids, sorted, pitch,
               sortedIds);
    else
        Launch(sortParticles, count, cells, tickets, count, cellStarts, positions, velocities, ids, sorted, sortedIds);
    std::swap(ids, sortedIds);

    update.Set("sorted", sorted);
    update.Set("pitch", {static_cast<double>(pitch)});
    update.Set("ids", ids);
    update.Set("cellStarts", cellStarts);
    update.Set("side", {static_cast<double>(side)});
    update.Set("nextPositions", positions);
    update.Set("nextVelocities", velocities);
    update.Commit(group);
    Launch(update, DivideUp(count, lanes));
}

void ParticleGrid::RestoreOrder(ParticleState& state) {
    std::vector<cl_int> rows(count);
    queue.enqueueReadBuffer(ids, CL_TRUE, 0, rows.size() * sizeof(cl_int), rows.data());
    const ParticleState sorted = state;
    for (std::size_t i = 0; i < 2 * rows.size(); i++) {
        const std::size_t original = 2 * static_cast<std::size_t>(rows[i / 2]) + i % 2;
        state.positions.at(original) = sorted.positions[i];
        state.velocities.at(original) = sorted.velocities[i];
    }
}

} // namespace gpgpu
