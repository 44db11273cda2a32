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

#define CHUNK 64 // cells that one work-item adds up; ParticleGrid.cpp has the same number

// Cells are numbered row by row.
int cell_of(const float2 p, const int side) {
    // Cells on the edge also take whatever lies beyond them. fmax() comes first because it turns a NaN into 0.
    const float2 place = (p + WALL) * ((float)side / (2.0f * WALL));
    const int2 cell = convert_int2(fmin(fmax(place, 0.0f), (float)(side - 1)));
    return cell.y * side + cell.x;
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
}

// GAIN / sqrt(x). A GPU has an instruction for that, but a CPU's square root and division would take most of the step.
// Halving the exponent is a good first guess, and two rounds of Newton's method bring it within 1e-6. The constants are
// tuned to centre the error, and a round is three instructions because its constant factor is left in the result.
#define GAIN 5.7332418f

floatN first_round(const floatN x) {
    const floatN guess = as_floatN(0x5F1FFFF9 - (as_intN(x) >> 1));
    return guess * (2.38924456f - x * guess * guess);
}

floatN gain_over_root(const floatN x, const floatN better) {
    return LANES == 1 ? GAIN * rsqrt(x) : better * (6.0538945f - x * better * better);
}

// The way from one particle to all the lanes. SAME_SPOT keeps 1 / distance finite, so that a particle's push on itself
// is 0 without a test.
typedef struct {
    floatN dx, dy, squared, roughRoot;
} Gap;

Gap gap_between(const floatN dx, const floatN dy) {
    const floatN squared = SAME_SPOT + dx * dx + dy * dy;
    const Gap gap = {dx, dy, squared, first_round(squared)};
    return gap;
}

// The tickets went to whoever came first, so the order within a cell differs from run to run, and a sum of floats
// depends on its order. A sum of integers does not, so pushes are added up as integers and every run gives the same
// bits.
//
// The floats from 16 to 32 are 2^-19 apart. So adding 24 to a push rounds it to that unit, and its bits are the count.
#define MIDDLE 24.0f
#define UNITS (GAIN * 0x1p19f) // in the strongest push that one neighbour can give
#define BATCH 512              // neighbours whose pushes surely fit in an int

typedef struct {
    longN x, y;
    floatN crowding; // about the sum of GAIN / distance, in which a particle on this very spot stands out
} Push;

// Each of the particles from `first` to `end` pushes all the lanes at once.
void add_pushes(Push* push, const floatN x, const floatN y, const int first, const int end, global const float* xs,
                global const float* ys, const float radius) {
    for (int batch = first; batch < end; batch += BATCH) {
        const int count = min(BATCH, end - batch);
        uintN sumX = 0u - count * as_uint(MIDDLE), sumY = sumX;
        floatN crowding = 0.0f;
        // Each gap is started one turn early, which gives a CPU core independent work while it waits for the last one's
        // root.
        Gap next = gap_between(x - xs[batch], y - ys[batch]);
        for (int other = batch; other < batch + count; other++) {
            const Gap gap = next;
            next = gap_between(x - xs[other + 1], y - ys[other + 1]);

            // (away / d) (1 - d / r) = away (1 / d - 1 / r), which is negative beyond the radius.
            const floatN weight = greater(gain_over_root(gap.squared, gap.roughRoot) - GAIN / radius, 0.0f);
            sumX += as_uintN(gap.dx * weight + MIDDLE);
            sumY += as_uintN(gap.dy * weight + MIDDLE);
            crowding += weight;
        }
        push->x += to_longN(as_intN(sumX));
        push->y += to_longN(as_intN(sumY));
        push->crowding += crowding;
    }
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

    // These particles are sorted, so they fill a stretch of cells. One cell more at each end, and the same stretch in
    // the rows below and above, make three runs of particles that hold all their neighbours.
    const int firstCell = cell_of((float2)(xs[first], ys[first]), side) - 1;
    const int endCell = cell_of((float2)(xs[first + count - 1], ys[first + count - 1]), side) + 2;
    const int start = cellStarts[max(firstCell - side, 0)];
    Push push = {0, 0, 0.0f};
    int done = start; // runs may overlap, and nobody may push twice
    for (int shift = -side; shift <= side; shift += side) {
        const int from = max(done, cellStarts[clamp(firstCell + shift, 0, side * side)]);
        done = cellStarts[clamp(endCell + shift, 0, side * side)];
        add_pushes(&push, x, y, from, done, xs, ys, repulsionRadius);
    }

    FloatLanes pushX = {to_floatN(push.x)}, pushY = {to_floatN(push.y)};
    if (lane_max(push.crowding) > 1.5f * GAIN / sqrt(SAME_SPOT)) { // each particle is on its own spot, too
        for (int i = 0; i < count; i++) {
            const float2 parting = parting_push(first + i, start, done, xs, ys, ids);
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
    for (int i = 0; i < count; i++) {
        nextPositions[2 * (first + i)] = across.p.lane[i];
        nextPositions[2 * (first + i) + 1] = up.p.lane[i];
        nextVelocities[2 * (first + i)] = across.v.lane[i];
        nextVelocities[2 * (first + i) + 1] = up.v.lane[i];
    }
}
