// The kernel for scattered points, and for a grid of one dimension. There is nothing to reuse, and a block's rows
// simply follow each other. A CPU still gains from several: each node is then a short loop, whose turns it can overlap.

#define AHEAD 256 // samples between asking for memory and using it

#if POINTS
// Points come as x, y, x, y, ..., and lanes want x, x, ... and y, y, ... Not every compiler finds these shuffles by
// itself.
INLINE floatN axis_of(const floatN* mixed, const int a) {
#if LANES == 1
    return mixed[a];
#elif DIMS == 2
    return a == 0 ? (floatN)(mixed[0].even, mixed[1].even) : (floatN)(mixed[0].odd, mixed[1].odd);
#else
    const uintN from = as_uintN(LANE) * DIMS + a;
    floatN axis = 0.0f;
    EACH_AXIS (v, DIMS)
        axis = from / LANES == v ? shuffle(mixed[v], from % LANES) : axis;
    return axis;
#endif
}

// Lanes past the end repeat the last point.
INLINE Offset load_points(global const float* points, const int first, const int count, const bool isFull) {
    union {
        floatN vectors[DIMS];
        float each[LANES * DIMS];
    } mixed;
    if (isFull) {
        EACH_AXIS (v, DIMS) {
            FETCH(points + (size_t)(first + AHEAD) * DIMS + v * LANES);
            mixed.vectors[v] = LANES_AT(points + (size_t)first * DIMS + v * LANES);
        }
    } else {
        UNROLL
        for (int i = 0; i < LANES * DIMS; i++)
            mixed.each[i] = points[(size_t)min(first + i / DIMS, count - 1) * DIMS + i % DIMS];
    }
    Offset offset;
    EACH_AXIS (a, AXES)
        offset.axis[a] = a < DIMS ? axis_of(mixed.vectors, a) : 0.0f;
    return offset;
}

INLINE void load_block(const Block* block, global const float* points, global const float* wholeParts, const int first,
                       const int count, const bool isFull) {
    for (int r = 0; r < ROWS; r++) {
        block->warp[r] = load_points(points, first + r * LANES, count, isFull);
        if (WHOLES)
            block->wholes[r] = load_points(wholeParts, first + r * LANES, count, isFull);
    }
}
#endif

kernel void fill(global float* restrict out, global float* restrict ranges, local float* shared, Table restrict k,
                 const int count, global const float* restrict points, global const float* restrict wholeParts) {
    const int start = item_number() * TILE_BLOCKS * ROWS * LANES;
    Range range = {INFINITY, -INFINITY, 0};

    for (int first = start; first < min(start + TILE_BLOCKS * ROWS * LANES, count); first += ROWS * LANES) {
        Offset warp[ROWS], wholes[ROWS];
        const Block block = {min(first + LANE, (intN)(count - 1)), {0}, ROWS, warp, wholes, 0};
#if POINTS
        if (first + ROWS * LANES <= count)
            load_block(&block, points, wholeParts, first, count, true);
        else
            load_block(&block, points, wholeParts, first, count, false);
#endif
        floatN values[ROWS];
        evaluate(values, k, &block);
        if (first + ROWS * LANES <= count) {
            REPEAT (r, ROWS) {
                FETCH(out + first + r * LANES + AHEAD);
                widen(&range, values[r]);
                LANES_AT(out + first + r * LANES) = values[r];
            }
        } else {
            for (int r = 0; r < ROWS && first + r * LANES < count; r++) {
                widen(&range, values[r]);
                store_lanes(values[r], out + first + r * LANES, count - first - r * LANES);
            }
        }
    }
    store_range(&range, shared, ranges);
}
