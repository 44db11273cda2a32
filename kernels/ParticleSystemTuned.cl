// The same liquid as ParticleSystem.cl, at a cost that grows with the number of particles and not with its square.
//
// The box is cut into side x side cells at least one repulsion radius wide, so a particle's neighbours are all in the
// 3 x 3 cells around it. Each step sorts the particles by cell with a counting sort:
//
//   countCells                          how many particles each cell holds
//   sumChunks, scanChunks, scanCells    a prefix sum of those counts: where each cell starts
//   listMembers, sortParticles          every particle moves to its cell's part of the arrays
//   updateParticlesTuned                forces and motion
//
// A cell has no capacity, so no neighbour is dropped in a crowd. The particles stay in sorted order from step to step,
// which keeps neighbours close in memory; `ids` remembers the row that each began in. ParticleGrid.cpp is the host
// side.

#include "Lanes.h"
#include "ParticleSystem.cl"

#define CHUNK 64 // cells that one work-item adds up; ParticleGrid.cpp has the same number

int2 cell_of(const float2 p, const int side) {
    // Cells on the edge also take whatever lies beyond them. fmax() comes first because it turns a NaN into 0.
    const float2 cell = (p + WALL) * ((float)side / (2.0f * WALL));
    return convert_int2(fmin(fmax(cell, 0.0f), (float)(side - 1)));
}

// atomic_inc() returns the count before this particle, which is a place in the cell that no other has.
kernel void countCells(global const float2* positions, const int count, const int side, global int* cellCounts,
                       global int2* tickets) {
    const int i = get_global_id(0);
    if (i >= count)
        return;
    const int2 xy = cell_of(positions[i], side);
    const int cell = xy.y * side + xy.x;
    tickets[i] = (int2)(cell, atomic_inc(cellCounts + cell));
}

// A prefix sum looks sequential, but splits in three: add up each chunk, scan the few sums, and scan within each chunk.
kernel void sumChunks(global const int* cellCounts, const int chunks, global int* chunkSums) {
    const int chunk = get_global_id(0);
    if (chunk >= chunks)
        return;
    int sum = 0;
    for (int i = 0; i < CHUNK; i++)
        sum += cellCounts[chunk * CHUNK + i];
    chunkSums[chunk] = sum;
}

// A single work-group plays the same trick once more, and turns each chunk's sum into the sum of all chunks before it.
kernel void scanChunks(global int* chunkSums, const int chunks, local int* shares) {
    const int me = get_local_id(0);
    const int each = (chunks + get_local_size(0) - 1) / get_local_size(0);
    const int first = me * each, end = min(first + each, chunks);

    int share = 0;
    for (int chunk = first; chunk < end; chunk++)
        share += chunkSums[chunk];
    shares[me] = share;
    barrier(CLK_LOCAL_MEM_FENCE);

    int before = 0;
    for (int other = 0; other < me; other++)
        before += shares[other];
    for (int chunk = first; chunk < end; chunk++) {
        const int sum = chunkSums[chunk];
        chunkSums[chunk] = before;
        before += sum;
    }
}

// Also clears the counts for the next step.
kernel void scanCells(global int* cellCounts, const int chunks, global const int* chunkSums, global int* cellStarts) {
    const int chunk = get_global_id(0);
    if (chunk >= chunks)
        return;
    int before = chunkSums[chunk];
    for (int cell = chunk * CHUNK; cell < (chunk + 1) * CHUNK; cell++) {
        cellStarts[cell] = before;
        before += cellCounts[cell];
        cellCounts[cell] = 0;
    }
}

kernel void listMembers(global const int2* tickets, const int count, global const int* cellStarts,
                        global int* members) {
    const int i = get_global_id(0);
    if (i < count)
        members[cellStarts[tickets[i].x] + tickets[i].y] = i;
}

// The tickets went to whoever came first, and float sums depend on their order. So that runs are reproducible, a
// particle's final place is its rank among its cell's members instead.
//
// x and y go to separate arrays, from which a run of neighbours loads straight into a vector.
kernel void sortParticles(global const int2* tickets, const int count, global const int* cellStarts,
                          global const int* members, global const float2* positions, global const float2* velocities,
                          global const int* ids, global float* xs, global float* ys, global float2* sortedVelocities,
                          global int* sortedIds) {
    const int i = get_global_id(0);
    if (i >= count)
        return;
    const int first = cellStarts[tickets[i].x], end = cellStarts[tickets[i].x + 1];
    int place = first;
    for (int member = first; member < end; member++)
        place += members[member] < i;

    xs[place] = positions[i].x;
    ys[place] = positions[i].y;
    sortedVelocities[place] = velocities[i];
    sortedIds[place] = ids[i];
}

// The rare case, kept out of the main loop: other particles on exactly this one's spot.
float2 parting_push(const int me, const int first, const int end, global const float* xs, global const float* ys,
                    global const int* ids) {
    float2 push = 0.0f;
    for (int other = first; other < end; other++) {
        const float dx = xs[me] - xs[other], dy = ys[me] - ys[other];
        if (other != me && dx * dx + dy * dy <= SAME_SPOT)
            push += parting_direction(ids[me], ids[other]);
    }
    return push;
}

kernel void updateParticlesTuned(global const float* xs, global const float* ys, global const float2* velocities,
                                 global const int* ids, global const int* cellStarts, const int side,
                                 const int nrParticles, const float dt, const float damping, const float gravity,
                                 const float repulsionRadius, const float repulsionStrength,
                                 const float boundaryRepulsionRadius, const float boundaryRepulsionStrength,
                                 const float2 cursor, global float2* nextPositions, global float2* nextVelocities) {
    const int me = get_global_id(0);
    if (me >= nrParticles)
        return;
    const float2 p = (float2)(xs[me], ys[me]);
    const int2 low = max(cell_of(p, side) - 1, 0), high = min(cell_of(p, side) + 1, side - 1);

    // Cells are numbered row by row, so three cells side by side are one run of particles.
    floatN pushX = 0.0f, pushY = 0.0f, onMySpot = 0.0f;
    for (int row = low.y; row <= high.y; row++) {
        const int end = cellStarts[row * side + high.x + 1];
        for (int other = cellStarts[row * side + low.x]; other < end; other += LANES) {
            // The last load reaches past the run (the host pads the arrays); those lanes count as far away.
            const floatN dx = p.x - LANES_AT(xs + other), dy = p.y - LANES_AT(ys + other);
            const floatN squared = other + LANE < end ? dx * dx + dy * dy : (floatN)(MAXFLOAT);

            // (away / d) (1 - d / r) = away (1 / d - 1 / r), which is negative beyond the radius.
            const floatN weight = greater(rsqrt(squared) - 1.0f / repulsionRadius, 0.0f);
            pushX += squared > SAME_SPOT ? dx * weight : 0.0f;
            pushY += squared > SAME_SPOT ? dy * weight : 0.0f;
            onMySpot += squared > SAME_SPOT ? (floatN)(0.0f) : 1.0f;
        }
    }
    float2 push = (float2)(lane_sum(pushX), lane_sum(pushY));
    if (lane_sum(onMySpot) > 1.0f) // one of them is this particle itself
        for (int row = low.y; row <= high.y; row++)
            push += parting_push(me, cellStarts[row * side + low.x], cellStarts[row * side + high.x + 1], xs, ys, ids);

    const float2 acceleration = (float2)(0.0f, -gravity) + repulsionStrength * push +
                                boundaryRepulsionStrength * boundary_push(p, cursor, boundaryRepulsionRadius);
    advance(p, velocities[me], acceleration, dt, damping, nextPositions + me, nextVelocities + me);
}
