// The same liquid as ParticleSystem.cl, at a cost that grows with the number of particles and not with its square.
//
// The box is cut into side x side cells at least one repulsion radius wide, so a particle's neighbours are all in the
// 3 x 3 cells around it. Each step sorts the particles by cell with a counting sort:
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
// Neighbours in a turn of the loop over them: a CPU needs other work while it waits for a root.
#define TOGETHER (LANES > 1 ? 4 : 1)
#define CHUNK 64 // cells that one work-item adds up; ParticleGrid.cpp has the same number

// Cells on the edge also take whatever lies beyond them. A NaN fails the first test, and so goes to cell 0.
int cell_along(const float coordinate, const int side) {
    const float place = (coordinate + WALL) * ((float)side / (2.0f * WALL)), last = side - 1;
    const float positive = place > 0.0f ? place : 0.0f;
    return positive < last ? positive : last;
}

// Cells are numbered row by row.
int cell_of(const float2 p, const int side) {
    return cell_along(p.y, side) * side + cell_along(p.x, side);
}

// atomic_inc() returns the count before this particle, which is a place in the cell that no other has.
kernel void countCells(global const float2* positions, const int count, const int side, global int* cellCounts,
                       global int* cells, global int* tickets) {
    const int i = get_global_id(0);
    if (i < count)
        cells[i] = cell_of(positions[i], side);
    // Not needed for the result. On a CPU an atomic stalls all else, and this has the group's arithmetic done
    // beforehand.
    barrier(CLK_LOCAL_MEM_FENCE);
    if (i < count)
        tickets[i] = atomic_inc(cellCounts + cells[i]);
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

// x, y, vx and vy go to four arrays of `pitch` floats each, from which a run of particles loads straight into a vector.
kernel void sortParticles(global const int* cells, global const int* tickets, const int count,
                          global const int* cellStarts, global const float2* positions, global const float2* velocities,
                          global const int* ids, global float* sorted, const int pitch, global int* sortedIds) {
    const int i = get_global_id(0);
    if (i >= count)
        return;
    const int place = cellStarts[cells[i]] + tickets[i];
    const float2 p = positions[i], v = velocities[i];
    sortedIds[place] = ids[i];
    sorted[place] = p.x;
    sorted[place + pitch] = p.y;
    sorted[place + 2 * pitch] = v.x;
    sorted[place + 3 * pitch] = v.y;
    if (i == 0) // the last turn of a loop may go past the end, and finds particles there that are too far away to push
        for (int spare = count; spare < count + TOGETHER - 1; spare++)
            sorted[spare] = 1e9f;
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

// Particles from `start` to `end`, without two gaps. Counting them from 0, gap i comes before number `before[i]`.
typedef struct {
    int start, end, count;
    int before[2], gap[2];
} Runs;

// Particles from the first cell to the last have all their neighbours in three runs: that stretch with a cell more at
// each end, and the same in the rows below and above. Each is rounded up to whole turns, which does no harm.
INLINE Runs runs_around(const int firstCell, const int lastCell, global const int* cellStarts, const int side) {
    Runs runs;
    runs.start = runs.end = cellStarts[max(firstCell - 1 - side, 0)];
    runs.count = 0;
    UNROLL
    for (int row = -1; row <= 1; row++) {
        // Runs may overlap, and nobody may push twice.
        const int from = max(runs.end, cellStarts[clamp(firstCell - 1 + row * side, 0, side * side)]);
        const uint length = max(cellStarts[clamp(lastCell + 2 + row * side, 0, side * side)] - from, 0);
        if (row >= 0) {
            runs.before[row] = runs.count;
            runs.gap[row] = from - runs.end;
        }
        runs.end = from + (length + TOGETHER - 1) / TOGETHER * TOGETHER;
        runs.count += runs.end - from;
    }
    return runs;
}

typedef struct {
    longN x, y;
    floatN crowding; // about the sum of GAIN / distance, in which a particle on this very spot stands out
} Push;

// Each particle of the runs pushes all the lanes at once, by (away / d) (1 - d / r) = away (1 / d - 1 / r). One loop
// for all three runs ends only once, and the end of a loop is where a CPU guesses wrong and a GPU's lanes part.
INLINE Push push_from(const Runs* runs, const floatN x, const floatN y, global const float* xs, global const float* ys,
                      const float radius) {
    Push push = {0, 0, 0.0f};
    for (int batch = 0; batch < runs->count; batch += BATCH) {
        const int count = min(BATCH, runs->count - batch);
        uintN sumX = 0u - count * as_uint(MIDDLE), sumY = sumX;
        for (int n = batch; n < batch + count; n += TOGETHER) {
            const size_t other = (uint)(runs->start + n + (n >= runs->before[0] ? runs->gap[0] : 0) +
                                        (n >= runs->before[1] ? runs->gap[1] : 0));
            UNROLL
            for (int i = 0; i < TOGETHER; i++) {
                const floatN dx = x - xs[other + i], dy = y - ys[other + i];
                // SAME_SPOT keeps 1 / distance finite, so that a particle's push on itself is 0 without a test.
                const floatN weight = weight_at(SAME_SPOT + dx * dx + dy * dy, GAIN / radius);
                sumX += as_uintN(dx * weight + MIDDLE);
                sumY += as_uintN(dy * weight + MIDDLE);
                push.crowding += weight;
            }
        }
        push.x += to_longN(as_intN(sumX));
        push.y += to_longN(as_intN(sumY));
    }
    return push;
}

// In two halves, because few CPUs convert a vector of longs at once.
floatN as_number(const longN sum) {
    return to_floatN(to_intN(sum >> 16)) * 0x1p16f + to_floatN(to_intN(sum) & 0xFFFF);
}

// The rare case, kept out of the main loop: other particles on exactly this one's spot.
float2 parting_push(const int me, const int first, const int end, global const float* xs, global const float* ys,
                    global const int* ids) {
    long2 push = 0;
    for (int other = first; other < end; other++) {
        const float dx = xs[me] - xs[other], dy = ys[me] - ys[other];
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

kernel void updateParticlesTuned(global const float* sorted, const int pitch, global const int* ids,
                                 global const int* cellStarts, const int side, const int nrParticles, const float dt,
                                 const float damping, const float gravity, const float repulsionRadius,
                                 const float repulsionStrength, const float boundaryRepulsionRadius,
                                 const float boundaryRepulsionStrength, const float2 cursor,
                                 global float* nextPositions, global float* nextVelocities) {
    const int first = get_global_id(0) * LANES, count = min(LANES, nrParticles - first);
    if (count <= 0)
        return;
    global const float *xs = sorted, *ys = sorted + pitch, *vxs = sorted + 2 * pitch, *vys = sorted + 3 * pitch;
    const floatN x = LANES_AT(xs + first), y = LANES_AT(ys + first); // the host pads the arrays for the last load

    const int last = first + count - 1;
    const Runs runs = runs_around(cell_of((float2)(xs[first], ys[first]), side),
                                  cell_of((float2)(xs[last], ys[last]), side), cellStarts, side);
    const Push push = push_from(&runs, x, y, xs, ys, repulsionRadius);

    FloatLanes pushX = {as_number(push.x)}, pushY = {as_number(push.y)};
    if (lane_max(push.crowding) > 1.5f * GAIN / sqrt(SAME_SPOT)) { // each particle is on its own spot, too
        for (int i = 0; i < count; i++) {
            const float2 parting = parting_push(first + i, runs.start, min(runs.end, nrParticles), xs, ys, ids);
            pushX.lane[i] += parting.x;
            pushY.lane[i] += parting.y;
        }
    }

    const floatN dx = x - cursor.x, dy = y - cursor.y, squared = dx * dx + dy * dy;
    const floatN ax = repulsionStrength / UNITS * pushX.all +
                      boundaryRepulsionStrength * boundary_pushes(x, dx, squared, boundaryRepulsionRadius);
    const floatN ay = repulsionStrength / UNITS * pushY.all - gravity +
                      boundaryRepulsionStrength * boundary_pushes(y, dy, squared, boundaryRepulsionRadius);
    const Motion across = advance_lanes(x, LANES_AT(vxs + first), ax, dt, damping);
    const Motion up = advance_lanes(y, LANES_AT(vys + first), ay, dt, damping);
    store_pairs(&across.p, &up.p, nextPositions + 2 * first, count);
    store_pairs(&across.v, &up.v, nextVelocities + 2 * first, count);
}
