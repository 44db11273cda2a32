// The kernel for a grid. A work-item fills a tile of TILE_BLOCKS blocks side by side.
//
// On a GPU a tile is one column of a few rows, so neighbouring work-items write neighbouring addresses. On a CPU it is
// wide: blocks run down the grid but memory runs across it, so the tile is gathered in the cache and written row by
// row.

#define TILE_WIDTH (TILE_BLOCKS * LANES)

#define CACHE_LINE 16 // floats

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

// Asks for `count` of a tile's samples, which are numbered row by row.
#define FETCH_PART(tile, first, count)                                                                                 \
    REPEAT (i, (count) / CACHE_LINE)                                                                                   \
    FETCH(tile + (size_t)((first) / TILE_WIDTH + i * CACHE_LINE / TILE_WIDTH) * width + (first) % TILE_WIDTH +         \
          i * CACHE_LINE % TILE_WIDTH)

// The table starts with the grid's size along each axis. A launch may fill many chunks of that size, one after the
// other: `origins` has AXES numbers for each, which are added to its samples' indices.
kernel void fill(global float* restrict out, global float* restrict ranges, local float* shared, Table restrict k,
                 const uint tiles, global const int* restrict origins) {
    const int width = k[0], height = k[1];
    Range range = {INFINITY, -INFINITY, 0};

    if (item_number() < tiles) {
        const Tile tile = tile_at(item_number(), width, height);
        const int rows = min(ROWS, height - tile.top), columns = min(TILE_WIDTH, width - tile.left);
        Offset warp[ROWS];
        Shared amongBlocks;
        Block block = {0, {0, tile.top}, rows, warp, 0, &amongBlocks};
        uint rest = tile.slice;
        for (int a = 2; a < AXES; a++)
            block.index[a] = take_digit(&rest, k[a]);
        EACH_AXIS (a, AXES)
            block.index[a] += origins[rest * AXES + a];

        // This thread will most likely fill the next tile too. The upper half of that tile's memory is asked for while
        // this one is computed, and the lower half while it is written.
        global float* next = out + tile_at(min(item_number() + 1, tiles - 1), width, height).offset;

        floatN values[TILE_BLOCKS][ROWS + (LANES > 1)]; // a row's vectors would otherwise share one set of the cache
        for (uint b = 0; b < TILE_BLOCKS && (b == 0 || b * LANES < columns); b++) {
            FETCH_PART(next, b * (ROWS * LANES / 2), ROWS * LANES / 2);
            // Lanes past the edge repeat the last column.
            block.column = block.index[0] + min(tile.left + (int)b * LANES + LANE, (intN)(width - 1));
            amongBlocks.strips = 0;
            amongBlocks.isFirstBlock = b == 0;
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
        Range odd = range; // or each comparison would wait for the one before
        for (uint r = 0; r < rows; r++) {
            global float* row = out + tile.offset + (size_t)r * width;
            if (columns == TILE_WIDTH) {
                FETCH_PART(next, (ROWS + r) * (TILE_WIDTH / 2), TILE_WIDTH / 2);
                REPEAT (b, TILE_BLOCKS) {
                    const floatN value = values[b][r];
                    widen(b % 2 == 0 ? &range : &odd, value);
                    LANES_AT(row + b * LANES) = value;
                }
            } else {
                for (int b = 0; b * LANES < columns; b++) {
                    FETCH(next + (size_t)r * width + b * LANES);
                    widen(&range, values[b][r]);
                    store_lanes(values[b][r], row + b * LANES, columns - b * LANES);
                }
            }
        }
        range.lowest = lesser(odd.lowest, range.lowest);
        range.highest = greater(odd.highest, range.highest);
        range.largestBits = max(odd.largestBits, range.largestBits);
#endif
    }
    store_range(&range, shared, ranges);
}
