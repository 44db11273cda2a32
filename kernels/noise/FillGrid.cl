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

INLINE Tile tile_at(uint index, const int width, const int height) {
    Tile tile;
    tile.left = take_digit(&index, (width + TILE_WIDTH - 1) / TILE_WIDTH) * TILE_WIDTH;
    tile.top = take_digit(&index, (height + ROWS - 1) / ROWS) * ROWS;
    tile.slice = index;
    tile.offset = ((size_t)tile.slice * height + tile.top) * width + tile.left;
    return tile;
}

// The table starts with the grid's size along each axis.
kernel void fill(global float* restrict out, global float* restrict ranges, local float* shared, Table restrict k,
                 const uint tiles) {
    const int width = k[0], height = k[1];
    Range range = {INFINITY, -INFINITY, 0};

    if (get_global_id(0) < tiles) {
        const Tile tile = tile_at(get_global_id(0), width, height);
        const int rows = min(ROWS, height - tile.top), columns = min(TILE_WIDTH, width - tile.left);
        Offset warp[ROWS];
        Block block = {0, {0, tile.top}, rows, warp, 0};
        uint rest = tile.slice;
        for (int a = 2; a < AXES; a++)
            block.index[a] = take_digit(&rest, k[a]);

        // This thread will most likely fill the next tile too. Half of that tile's memory is asked for while this one
        // is computed, and half while it is written.
        global float* next = out + tile_at(min((uint)get_global_id(0) + 1, tiles - 1), width, height).offset;
#define FETCH_NEXT(vector) FETCH(next + (size_t)((vector) / TILE_BLOCKS) * width + (vector) % TILE_BLOCKS * LANES)

        floatN values[TILE_BLOCKS][ROWS + (LANES > 1)]; // a row's vectors would otherwise share one set of the cache
        for (uint b = 0; b < TILE_BLOCKS; b++) {
            REPEAT (i, ROWS / 2)
                FETCH_NEXT(b * (ROWS / 2) + i);
            block.column =
                min(tile.left + (int)b * LANES + LANE, (intN)(width - 1)); // lanes past the edge repeat the last column
            if (b * LANES < columns)
                evaluate(values[b], k + AXES, &block);
        }

#if LANES == 1
        EACH_ROW (r) {
            if (r < rows) {
                widen(&range, values[0][r]);
                out[tile.offset + (size_t)r * width] = values[0][r];
            }
        }
#else
        for (uint r = 0; r < rows; r++) {
            global float* row = out + tile.offset + (size_t)r * width;
            if (columns == TILE_WIDTH) {
                UNROLL
                for (int b = 0; b < TILE_BLOCKS; b++) {
                    if (b % 2 == 1)
                        FETCH_NEXT((ROWS + r) * (TILE_BLOCKS / 2) + b / 2);
                    widen(&range, values[b][r]);
                    LANES_AT(row + b * LANES) = values[b][r];
                }
            } else {
                REPEAT (i, TILE_BLOCKS / 2)
                    FETCH_NEXT((ROWS + r) * (TILE_BLOCKS / 2) + i);
                for (int b = 0; b * LANES < columns; b++) {
                    widen(&range, values[b][r]);
                    store_lanes(values[b][r], row + b * LANES, columns - b * LANES);
                }
            }
        }
#endif
    }
    store_range(&range, shared, ranges);
}
