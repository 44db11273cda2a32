kernel void transpose_tiled(global const float* in, global float* out, const int width, const int height) {
    local float tile[TILE][TILE];
    const int x = get_local_id(0);
    const int left = get_group_id(0) * TILE; // of the tile, in the input
    const int top = get_group_id(1) * TILE;

    for (int y = get_local_id(1); y < TILE; y += ROWS)
        if (left + x < width && top + y < height)
            tile[y][x] = in[(top + y) * width + left + x];
    barrier(CLK_LOCAL_MEM_FENCE);

    // x runs along a row again, now of the output. It is the tile that is read down a column.
    for (int y = get_local_id(1); y < TILE; y += ROWS)
        if (top + x < height && left + y < width)
            out[(left + y) * height + top + x] = tile[x][y];
}
