// The same liquid as ParticleSystem.cl, at a cost that grows with the number of particles and not with its square.
//
// The box is cut into `side` rows at least one repulsion radius high, and each row into cells half as wide as that. So
// a particle's neighbours are all in the 5 x 3 cells around it. Each step sorts the particles by cell with a counting
// sort:
//
//   countCells                          how many particles each cell holds
//   sumChunks, scanChunks, scanCells    a prefix sum of those counts: where each cell starts
//   sortParticles                       every particle moves to its cell's part of the arrays
//   updateParticlesTuned                forces and motion, for LANES particles in each work-item
//
// A cell has no capacity, so no neighbour is dropped in a crowd. The particles stay in sorted order from step to step,
// which keeps neighbours close in memory; `ids` remembers the row that each began in. ParticleGrid.cpp is the host
// side.

#include "Lanes.h"
#include "ParticleSystem.cl"

#define INLINE static inline __attribute__((always_inline))
// Neighbours in a turn of the loop over them, at most 2: a CPU needs other work while it waits for a root.
#define TOGETHER (LANES > 1 ? 2 : 1)
// ParticleGrid.cpp has these two numbers as well.
#define CHUNK 64 // cells that one work-item adds up
#define SLICES 2 // cells side by side in a square

typedef union {
    intN all;
    int lane[LANES];
} IntLanes;

// Takes `count` particles of 2 or 4 `parts` apart: x, y, x, y, ... becomes x, x, ... and y, y, ... Lanes beyond the
// count repeat the last particle. The loops have fixed lengths, or they would not become shuffles.
INLINE void load_parts(FloatLanes* to, const int parts, global const float* from, const int count) {
    FloatLanes mixed[4];
    if (count == LANES) {
        UNROLL
        for (int i = 0; i < 4; i++)
            mixed[i].all = i < parts ? LANES_AT(from + i * LANES) : 0.0f;
    } else {
        UNROLL
        for (int i = 0; i < 4 * LANES; i++)
            mixed[i / LANES].lane[i % LANES] = from[min(i / parts, count - 1) * parts + i % parts];
    }
    UNROLL
    for (int i = 0; i < 4 * LANES; i++)
        if (i < parts * LANES)
            to[i % parts].lane[i / parts] = mixed[i / LANES].lane[i % LANES];
}

// Cells on the edge also take whatever lies beyond them. A NaN goes to cell 0.
INLINE intN cell_along(const floatN coordinate, const int cells) {
    return to_intN(lesser(greater((coordinate + WALL) * ((float)cells / (2.0f * WALL)), 0.0f), (float)(cells - 1)));
}

// Cells are numbered row by row.
INLINE intN cell_of(const floatN x, const floatN y, const int side) {
    return cell_along(y, side) * (SLICES * side) + cell_along(x, SLICES * side);
}

// atomic_inc() returns the count before this particle, which is a place in the cell that no other has.
kernel void countCells(global const float* positions, const int nrParticles, const int side, global int* cellCounts,
                       global int* cells, global int* tickets) {
    const int first = get_global_id(0) * LANES, count = min(LANES, nrParticles - first);
    if (count <= 0)
        return;
    FloatLanes p[2];
    load_parts(p, 2, positions + 2 * first, count);
    const IntLanes cell = {cell_of(p[0].all, p[1].all, side)};
    UNROLL
    for (int i = 0; i < LANES; i++) {
        if (i < count) {
            cells[first + i] = cell.lane[i];
            tickets[first + i] = atomic_inc(cellCounts + cell.lane[i]);
        }
    }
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

// A store to a scattered place costs about the same however wide it is, so position and velocity go together.
kernel void sortParticles(global const int* cells, global const int* tickets, const int count,
                          global const int* cellStarts, global const float2* positions, global const float2* velocities,
                          global const int* ids, global float4* sorted, global int* sortedIds) {
    const int i = get_global_id(0);
    if (i >= count)
        return;
    const int place = cellStarts[cells[i]] + tickets[i];
    const float2 p = positions[i], v = velocities[i];
    sortedIds[place] = ids[i];
    sorted[place] = (float4)(p, v);
    if (i == 0) // a run may be rounded up past the end, and finds a particle there that is too far away to push
        sorted[count] = 1e9f;
}

// 1 / sqrt(x) to 10 bits or more. GPUs have an instruction for that, and so has x86, where no driver offers it by name.
// Elsewhere, halving the exponent is a good first guess, and a round of Newton's method mends it; the constants are
// tuned to centre the error.
floatN rough_inverse_root(const floatN x) {
#if LANES == 1
    return rsqrt(x);
#elif LANES == 16 && defined(__AVX512F__)
    return __builtin_ia32_rsqrt14ps512_mask(x, x, 0xFFFF);
#elif LANES == 8 && defined(__AVX__)
    return __builtin_ia32_rsqrtps256(x);
#else
    const floatN guess = as_floatN(0x5F1FFFF9 - (as_intN(x) >> 1));
    return guess * (1.68191391f - 0.703952253f * x * guess * guess);
#endif
}

// 2 (1 / distance - 1 / radius), which is negative beyond the radius. A square root and a division would take most of
// the step, so this starts from a rough root and takes one round of Newton's method, which leaves the factor of 2.
#define GAIN 2.0f

floatN weight_at(const floatN squared, const float gainOverRadius) {
    const floatN rough = rough_inverse_root(squared);
    return greater(rough * (3.0f - squared * rough * rough) - gainOverRadius, 0.0f);
}

// The tickets went to whoever came first, so the order within a cell differs from run to run, and a sum of floats
// depends on its order. A sum of integers does not, so pushes are added up as integers and every run gives the same
// bits.
//
// The floats from 8 to 16 are 2^-20 apart. So adding 12 to a push rounds it to that unit, and its bits are the count.
#define MIDDLE 12.0f
#define UNITS (GAIN * 0x1p20f) // in the strongest push that one neighbour can give
#define BATCH 512              // neighbours whose pushes surely fit in an int

// Particles from `start` to `end`, without two gaps: where a walk reaches `stop[i]`, it goes on from `resume[i]`.
typedef struct {
    size_t start, stop[2], resume[2];
    int end, count;
} Runs;

// Particles from the first cell to the last have all their neighbours in three runs: that stretch with a radius more at
// each end, and the same in the rows below and above. Each is rounded up to whole turns, which does no harm.
INLINE Runs runs_around(const int firstCell, const int lastCell, global const int* cellStarts, const int side) {
    const int width = SLICES * side, cells = width * side;
    Runs runs;
    runs.start = runs.end = cellStarts[max(firstCell - SLICES - width, 0)];
    runs.count = 0;
    UNROLL
    for (int row = -1; row <= 1; row++) {
        // Runs may overlap, and nobody may push twice.
        const int from = max(runs.end, cellStarts[clamp(firstCell - SLICES + row * width, 0, cells)]);
        const uint length = max(cellStarts[clamp(lastCell + SLICES + 1 + row * width, 0, cells)] - from, 0);
        if (row >= 0) {
            runs.stop[row] = runs.end;
            runs.resume[row] = from;
        }
        runs.end = from + (length + TOGETHER - 1) / TOGETHER * TOGETHER;
        runs.count += runs.end - from;
    }
    return runs;
}

// A whole number too large for an int: high x 65536 + low. Vectors of longs are slow on most devices.
typedef struct {
    intN high, low;
} Total;

INLINE void add_to_total(Total* total, const intN more) {
    const intN low = total->low + (more & 0xFFFF);
    total->high += (more >> 16) + (low >> 16);
    total->low = low & 0xFFFF;
}

INLINE floatN as_number(const Total* total) {
    return to_floatN(total->high) * 0x1p16f + to_floatN(total->low);
}

typedef struct {
    Total x, y;
    floatN crowding; // about the sum of GAIN / distance, in which a particle on this very spot stands out
} Push;

// From another particle to those of the lanes.
typedef struct {
    floatN dx, dy, squared;
} Way;

INLINE void measure(Way* way, const floatN x, const floatN y, global const float* other) {
    way->dx = x - other[0];
    way->dy = y - other[1];
    // SAME_SPOT keeps 1 / distance finite, so that a particle's push on itself is 0 without a test.
    way->squared = SAME_SPOT + way->dx * way->dx + way->dy * way->dy;
}

INLINE size_t over_gaps(size_t other, const Runs* runs) {
    other = other == runs->stop[0] ? runs->resume[0] : other;
    return other == runs->stop[1] ? runs->resume[1] : other;
}

// Each particle of the runs pushes all the lanes at once, by (away / d) (1 - d / r) = away (1 / d - 1 / r). One loop
// for all three runs ends only once, and the end of a loop is where a CPU guesses wrong and a GPU's lanes part. Each
// turn measures the ways for the next, so that the roots need not wait for the loads.
INLINE Push push_from(const Runs* runs, const floatN x, const floatN y, global const float* sorted,
                      const float radius) {
    Push push = {{0, 0}, {0, 0}, 0.0f};
    Way ways[TOGETHER];
    size_t other = over_gaps(runs->start, runs);
    UNROLL
    for (int i = 0; i < TOGETHER; i++)
        measure(ways + i, x, y, sorted + 4 * (other + i));

    for (int batch = 0; batch < runs->count; batch += BATCH) {
        const int count = min(BATCH, runs->count - batch);
        uintN sumX = 0u - count * as_uint(MIDDLE), sumY = sumX;
        for (int left = count; left > 0; left -= TOGETHER) {
            other = over_gaps(other + TOGETHER, runs);
            UNROLL
            for (int i = 0; i < TOGETHER; i++) {
                const floatN weight = weight_at(ways[i].squared, GAIN / radius);
                sumX += as_uintN(ways[i].dx * weight + MIDDLE);
                sumY += as_uintN(ways[i].dy * weight + MIDDLE);
                push.crowding += weight;
                measure(ways + i, x, y, sorted + 4 * (other + i));
            }
        }
        add_to_total(&push.x, as_intN(sumX));
        add_to_total(&push.y, as_intN(sumY));
    }
    return push;
}

// The rare case, kept out of the main loop: other particles on exactly this one's spot.
float2 parting_push(const int me, const int first, const int end, global const float* sorted, global const int* ids) {
    long2 push = 0;
    for (int other = first; other < end; other++) {
        const float dx = sorted[4 * me] - sorted[4 * other], dy = sorted[4 * me + 1] - sorted[4 * other + 1];
        if (other != me && dx * dx + dy * dy <= SAME_SPOT)
            push += convert_long2(parting_direction(ids[me], ids[other]) * UNITS);
    }
    return convert_float2(push);
}

// The rest is cushion(), boundary_push() and advance() again, for all lanes at once and one axis at a time.
floatN cushions(const floatN distance, const float radius) {
    const floatN closeness = greater(1.0f - distance * (1.0f / radius), 0.0f);
    return closeness * closeness;
}

floatN boundary_pushes(const floatN p, const floatN fromCursor, const floatN squaredToCursor, const float radius) {
    const floatN toCursor = sqrt(squaredToCursor);
    return cushions(WALL + p, radius) - cushions(WALL - p, radius) +
           (squaredToCursor > SAME_SPOT ? fromCursor * (cushions(toCursor, radius) / toCursor) : 0.0f);
}

typedef struct {
    FloatLanes p, v;
} Motion;

Motion advance_lanes(floatN p, floatN v, const floatN acceleration, const float dt, const float damping) {
    v = (v + acceleration * dt) * damping;
    p += v * dt;
    const Motion next = {{greater(-WALL, lesser(WALL, p))}, {fabs(p) > WALL ? 0.0f : v}};
    return next;
}

// x and y in one store: apart, each would fill only half of the sectors that a GPU moves for it.
INLINE void store_pairs(const FloatLanes* x, const FloatLanes* y, global float* to, const int count) {
    if (LANES > 1 && count == LANES) {
        FloatLanes mixed[2];
        UNROLL
        for (int i = 0; i < 2 * LANES; i++)
            mixed[i / LANES].lane[i % LANES] = (i % 2 == 0 ? x : y)->lane[i / 2];
        LANES_AT(to) = mixed[0].all;
        LANES_AT(to + LANES) = mixed[1].all;
        return;
    }
    for (int i = 0; i < count; i++)
        vstore2((float2)(x->lane[i], y->lane[i]), i, to);
}

kernel void updateParticlesTuned(global const float* sorted, global const int* ids, global const int* cellStarts,
                                 const int side, const int nrParticles, const float dt, const float damping,
                                 const float gravity, const float repulsionRadius, const float repulsionStrength,
                                 const float boundaryRepulsionRadius, const float boundaryRepulsionStrength,
                                 const float2 cursor, global float* nextPositions, global float* nextVelocities) {
    const int first = get_global_id(0) * LANES, count = min(LANES, nrParticles - first);
    if (count <= 0)
        return;
    FloatLanes own[4];
    load_parts(own, 4, sorted + 4 * first, count);
    const floatN x = own[0].all, y = own[1].all;
    const IntLanes cell = {cell_of(x, y, side)};
    const Runs runs = runs_around(cell.lane[0], cell.lane[LANES - 1], cellStarts, side);
    const Push push = push_from(&runs, x, y, sorted, repulsionRadius);

    FloatLanes pushX = {as_number(&push.x)}, pushY = {as_number(&push.y)};
    if (lane_max(push.crowding) > 1.5f * GAIN / sqrt(SAME_SPOT)) { // each particle is on its own spot, too
        for (int i = 0; i < count; i++) {
            const float2 parting = parting_push(first + i, runs.start, min(runs.end, nrParticles), sorted, ids);
            pushX.lane[i] += parting.x;
            pushY.lane[i] += parting.y;
        }
    }

    // Most particles are far from the walls and the cursor, and are spared a root and a division.
    const floatN dx = x - cursor.x, dy = y - cursor.y, squared = dx * dx + dy * dy;
    const floatN toWall = WALL - greater(fabs(x), fabs(y));
    const float reach = 1.001f * boundaryRepulsionRadius;
    floatN boundaryX = 0.0f, boundaryY = 0.0f;
    if (lane_min(lesser(toWall * fabs(toWall), squared)) < reach * reach) {
        boundaryX = boundary_pushes(x, dx, squared, boundaryRepulsionRadius);
        boundaryY = boundary_pushes(y, dy, squared, boundaryRepulsionRadius);
    }

    const floatN ax = repulsionStrength / UNITS * pushX.all + boundaryRepulsionStrength * boundaryX;
    const floatN ay = repulsionStrength / UNITS * pushY.all - gravity + boundaryRepulsionStrength * boundaryY;
    const Motion across = advance_lanes(x, own[2].all, ax, dt, damping);
    const Motion up = advance_lanes(y, own[3].all, ay, dt, damping);
    store_pairs(&across.p, &up.p, nextPositions + 2 * first, count);
    store_pairs(&across.v, &up.v, nextVelocities + 2 * first, count);
}
