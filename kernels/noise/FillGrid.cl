// The kernel for a grid. A work-item fills a tile of TILE_BLOCKS blocks side by side.
//
// On a GPU a tile is one column of a few rows, so neighbouring work-items write neighbouring addresses. On a CPU it is
// wide: blocks run down the grid but memory runs across it, so the tile is gathered in the cache and written row by
// row.

#define TILE_WIDTH (TILE_BLOCKS * LANES)

typedef struct {
    int left, top;
    uint slice;    // counts through the axes beyond the second
    size_t offset; // of its first sample
} Tile;

INLINE Tile tile_at(const uint index, const int width, const int height) {
    const uint across = (width + TILE_WIDTH - 1) / TILE_WIDTH, down = (height + ROWS - 1) / ROWS;
    Tile tile = {index % across * TILE_WIDTH, index / across % down * ROWS, index / across / down};
    tile.offset = ((size_t)tile.slice * height + tile.top) * width + tile.left;
    return tile;
}

// The table starts with the grid's size along each axis.
kernel void fill(global float* restrict out, global float4* restrict ranges, local float4* shared, Table restrict k,
                 const uint tiles) {
    const int width = k[0], height = k[1];
    Range range = {INFINITY, -INFINITY, 0.0f};

    if (get_global_id(0) < tiles) {
        const Tile tile = tile_at(get_global_id(0), width, height);
        const int rows = min(ROWS, height - tile.top), columns = min(TILE_WIDTH, width - tile.left);
        Offset warp[ROWS];
        // A GPU does better with loops of a fixed length than by skipping a few rows.
        Block block = {0, {0, tile.top}, LANES == 1 ? ROWS : rows, warp, 0};
        for (uint a = 2, rest = tile.slice; a < AXES; rest /= (uint)k[a], a++)
            block.index[a] = rest % (uint)k[a];

        // This thread will most likely fill the next tile too.
        global float* next = out + tile_at(min((uint)get_global_id(0) + 1, tiles - 1), width, height).offset;
        floatN values[TILE_BLOCKS][ROWS + (LANES > 1)]; // a row's vectors would otherwise share one set of the cache
        for (int b = 0; b < TILE_BLOCKS && b * LANES < columns; b++) {
            block.column = min(tile.left + b * LANES + LANE, width - 1); // lanes past the edge repeat the last column
            EACH_AXIS (i, ROWS / 2)
                FETCH(next + (size_t)(b * ROWS / 2 / TILE_BLOCKS + i / TILE_BLOCKS) * width + i % TILE_BLOCKS * LANES);
            evaluate(values[b], k + AXES, &block);
        }

        for (int r = 0; r < block.rows && r < rows; r++) {
            global float* row = out + tile.offset + (size_t)r * width;
            if (columns == TILE_WIDTH) {
                UNROLL
                for (int b = 0; b < TILE_BLOCKS; b++) {
                    if (b % 2)
                        FETCH(next + (size_t)(ROWS / 2 + r / 2) * width + (r % 2 * TILE_BLOCKS / 2 + b / 2) * LANES);
                    widen(&range, values[b][r]);
                    LANES_AT(row + b * LANES) = values[b][r];
                }
            } else {
                EACH_AXIS (b, TILE_BLOCKS)
                    FETCH(next + (size_t)r * width + b * LANES);
                for (int b = 0; b * LANES < columns; b++) {
                    widen(&range, values[b][r]);
                    store_lanes(values[b][r], row + b * LANES, columns - b * LANES);
                }
            }
        }
    }
    store_range(&range, shared, ranges);
}
