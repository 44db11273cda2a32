// The kernel for a grid. A work-item fills a tile of TILE_BLOCKS blocks side by side.
//
// On a GPU a tile is one column of a few rows, so neighbouring work-items write neighbouring addresses. On a CPU it is
// wide: blocks run down the grid but memory runs across it, so the tile is gathered in the cache and written row by row.

// The table starts with the grid's size along each axis.
kernel void fill(global float* restrict out, global float4* restrict ranges, local float4* shared, Table restrict k,
                 const uint tiles) {
    const int width = k[0], height = k[1];
    const uint across = (width + TILE_BLOCKS * LANES - 1) / (TILE_BLOCKS * LANES), down = (height + ROWS - 1) / ROWS;
    const uint tile = get_global_id(0);
    Range range = {INFINITY, -INFINITY, 0.0f};

    if (tile < tiles) {
        Offset warp[ROWS];
        Block storage = {0, {0}, ROWS, warp, 0}, *block = &storage;
        uint slice = tile / across / down;
        const int left = tile % across * TILE_BLOCKS * LANES, top = tile / across % down * ROWS;
        global float* corner = out + ((size_t)slice * height + top) * width + left;
        block->index[1] = top;
        for (int a = 2; a < AXES; a++) {
            block->index[a] = slice % (uint)k[a];
            slice /= (uint)k[a];
        }
        const int rows = min(ROWS, height - top), blocks = min(TILE_BLOCKS, (width - left + LANES - 1) / LANES);
        if (LANES > 1) // a GPU does better with loops of a fixed length than by skipping a few rows
            block->rows = rows;

        floatN values[TILE_BLOCKS][ROWS];
        for (int b = 0; b < blocks; b++) {
            for (int r = b * rows / blocks; LANES > 1 && r < (b + 1) * rows / blocks; r++)
                for (int i = 0; i < blocks; i++)
                    FETCH(corner + (size_t)r * width + i * LANES);
            block->column = min(left + b * LANES + LANE, width - 1); // lanes past the edge repeat the last column
            evaluate(values[b], k + AXES, block);
        }
        EACH_ROW(r) {
            for (int b = 0; b < blocks && r < rows; b++) {
                widen(&range, values[b][r]);
                store_lanes(values[b][r], corner + (size_t)r * width + b * LANES, width - left - b * LANES);
            }
        }
    }
    store_range(&range, shared, ranges);
}
