// The kernel for scattered points, and for a grid of one dimension. There is nothing to reuse, so a block is a single
// row: LANES samples that follow each other.

#define AHEAD 256 // samples between asking for memory and using it

#if POINTS
// Points come as x, y, x, y, ..., and lanes want x, x, ... and y, y, ... Lanes past the end repeat the last point.
INLINE Offset load_points(global const float* points, const int first, const int count) {
    union {
        floatN vectors[DIMS];
        float each[LANES * DIMS];
    } mixed;
    if (first + LANES <= count) {
        EACH_AXIS (v, DIMS)
            mixed.vectors[v] = LANES_AT(points + (size_t)first * DIMS + v * LANES);
    } else {
        UNROLL
        for (int i = 0; i < LANES * DIMS; i++)
            mixed.each[i] = points[(size_t)min(first + i / DIMS, count - 1) * DIMS + i % DIMS];
    }
    Offset offset;
    EACH_AXIS (a, AXES) {
        FloatLanes sorted;
        UNROLL
        for (int i = 0; i < LANES; i++)
            sorted.lane[i] = a < DIMS ? mixed.each[i * DIMS + a % DIMS] : 0.0f;
        offset.axis[a] = sorted.all;
    }
    return offset;
}
#endif

kernel void fill(global float* restrict out, global float* restrict ranges, local float* shared, Table restrict k,
                 const int count, global const float* restrict points, global const float* restrict wholeParts) {
    const int start = get_global_id(0) * TILE_BLOCKS * LANES;
    Range range = {INFINITY, -INFINITY, 0};

    for (int first = start; first < min(start + TILE_BLOCKS * LANES, count); first += LANES) {
        Offset warp, wholes;
        const Block block = {min(first + LANE, (intN)(count - 1)), {0}, 1, &warp, &wholes};
        FETCH(out + first + AHEAD);
#if POINTS
        EACH_AXIS (a, DIMS)
            FETCH(points + (size_t)(first + AHEAD) * DIMS + a * LANES);
        warp = load_points(points, first, count);
        if (WHOLES)
            wholes = load_points(wholeParts, first, count);
#endif
        floatN value;
        evaluate(&value, k, &block);
        widen(&range, value);
        store_lanes(value, out + first, count - first);
    }
    store_range(&range, shared, ranges);
}
