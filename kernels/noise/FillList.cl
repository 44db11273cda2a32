// The kernel for scattered points, and for a grid of one dimension. A block is LANES x ROWS samples that follow each other.

#if POINTS
// Points come as x, y, x, y, ..., and lanes want x, x, ... and y, y, ... Lanes past the end repeat the last point.
INLINE Offset load_points(global const float* points, const int first, const int count) {
    union {
        floatN vectors[DIMS];
        float each[LANES * DIMS];
    } mixed;
    if (first + LANES <= count) {
        EACH_AXIS(v, DIMS)
            mixed.vectors[v] = LANES_AT(points + (size_t)first * DIMS + v * LANES);
    } else {
        UNROLL
        for (int i = 0; i < LANES * DIMS; i++)
            mixed.each[i] = points[(size_t)min(first + i / DIMS, count - 1) * DIMS + i % DIMS];
    }
    Offset offset;
    EACH_AXIS(a, AXES) {
        FloatLanes sorted;
        UNROLL
        for (int i = 0; i < LANES; i++)
            sorted.lane[i] = a < DIMS ? mixed.each[i * DIMS + a % DIMS] : 0.0f;
        offset.axis[a] = sorted.all;
    }
    return offset;
}
#endif

kernel void fill(global float* restrict out, global float4* restrict ranges, local float4* shared, Table restrict k,
                 const int count, global const float* restrict points, global const float* restrict wholeParts) {
    const int first = get_global_id(0) * ROWS * LANES;
    Range range = {INFINITY, -INFINITY, 0.0f};

    if (first < count) {
        Offset warp[ROWS], wholes[ROWS];
        Block storage = {LANE, {0}, min(ROWS, (count - first + LANES - 1) / LANES), warp, wholes}, *block = &storage;
        block->index[1] = first / LANES;
        EACH_ROW(r) {
            FETCH(out + first + r * LANES);
#if POINTS
            warp[r] = load_points(points, first + r * LANES, count);
            if (WHOLES)
                wholes[r] = load_points(wholeParts, first + r * LANES, count);
#endif
        }
        floatN values[ROWS];
        evaluate(values, k, block);
        EACH_ROW(r) {
            const FloatLanes lanes = {values[r]};
            const int left = count - first - r * LANES;
            widen(&range, LANE < left ? lanes.all : lanes.lane[0]);
            store_lanes(lanes.all, out + first + r * LANES, left);
        }
    }
    store_range(&range, shared, ranges);
}
