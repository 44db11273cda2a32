// The same picture as PerlinNoise.cl, from far less work.
//
// The plain kernel finds four gradients for every pixel, although a cell of 20 x 20 pixels has only four in all. Here a
// work-item walks down a strip of the picture and keeps what does not change on the way:
//
//  1. A gradient is looked up only when the strip enters a new row of the lattice, and once for all lanes in a cell.
//  2. Down a column x is fixed, so the blend along x can be done once too. What remains of a lattice row is a straight
//     line in y, and a pixel is a blend of two such lines: three multiply-adds.
//  3. The strip is LANES pixels wide, so on a CPU each of those is one SIMD instruction for 16 pixels.

#include "Lanes.h"
#include "PerlinNoise.cl"

#define STRIP_ROWS 32 // GpuPerlinNoise.cpp launches one work-item for this many rows

// What one lattice row predicts for each column of the strip: level + slope * (distance below that row).
typedef struct {
    floatN level;
    floatN slope;
} Line;

Line lattice_row(const FloatLanes* x, const int cellY, const uint seed) {
    FloatLanes level, slope;
    float2 left = 0.0f, right = 0.0f;
    int known = -2; // the cell that `left` and `right` belong to

    for (int i = 0; i < LANES; i++) {
        const int cellX = (int)x->lane[i]; // x is never negative, so this rounds down
        if (cellX != known) {
            left = cellX == known + 1 ? right : random_direction((int2)(cellX, cellY), seed);
            right = random_direction((int2)(cellX + 1, cellY), seed);
            known = cellX;
        }
        const float u = x->lane[i] - (float)cellX;
        level.lane[i] = interpolate(left.x * u, right.x * (u - 1.0f), u);
        slope.lane[i] = interpolate(left.y, right.y, u);
    }
    const Line line = {level.all, slope.all};
    return line;
}

kernel void perlin_noise_tuned(global float* output_noise, global float* workgroup_min, global float* workgroup_max,
                               const int width, const int height, const float scale, const uint seed) {
    local float lows[LARGEST_GROUP], highs[LARGEST_GROUP];
    const int col = get_global_id(0) * LANES;
    const int firstRow = get_global_id(1) * STRIP_ROWS;
    const int endRow = col < width ? min(firstRow + STRIP_ROWS, height) : firstRow;

    // Lanes past the right edge repeat the last column, so they cannot disturb the minimum or the maximum.
    const FloatLanes x = {to_floatN(min(col + LANE, (intN)(width - 1))) * scale};
    floatN lowest = INFINITY, highest = -INFINITY;
    Line above = {0.0f, 0.0f}, below = above;
    int known = -2; // the lattice row that `above` belongs to

    for (int row = firstRow; row < endRow; row++) {
        const float y = (float)row * scale;
        const int cellY = (int)y;
        if (cellY != known) {
            if (cellY == known + 1)
                above = below;
            else
                above = lattice_row(&x, cellY, seed);
            below = lattice_row(&x, cellY + 1, seed);
            known = cellY;
        }
        const float v = y - (float)cellY;
        const floatN top = above.level + above.slope * v;
        const floatN bottom = below.level + below.slope * (v - 1.0f);
        const floatN value = top + (bottom - top) * smooth_step(v);

        // Neighbouring work-items write neighbouring addresses, which a GPU merges into one access.
        store_lanes(value, output_noise + row * width + col, width - col);
        lowest = lesser(value, lowest);
        highest = greater(value, highest);
    }
    const float2 range = (float2)(lane_min(lowest), lane_max(highest));
    store_range(reduce_range(range, lows, highs), workgroup_min, workgroup_max);
}
