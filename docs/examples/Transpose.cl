// Three ways to transpose an n x n matrix, in work-groups of TILE x TILE. n is a multiple of TILE.
#define TILE 32

// Neighbouring work-items read along a row, and so they write down a column.
kernel void naive(global const float* in, global float* out, const int n) {
    const int x = get_global_id(0), y = get_global_id(1);
    out[x * n + y] = in[y * n + x];
}

// The group reads a tile row by row, and writes its mirror image row by row. The turn happens in local memory.
kernel void tiled(global const float* in, global float* out, const int n) {
    local float tile[TILE][TILE];
    const int x = get_local_id(0), y = get_local_id(1);
    const int left = get_group_id(0) * TILE, top = get_group_id(1) * TILE;
    tile[y][x] = in[(top + y) * n + left + x];
    barrier(CLK_LOCAL_MEM_FENCE);
    out[(left + y) * n + top + x] = tile[x][y];
}

// With one more float in each row of the tile, a column runs through all 32 banks.
kernel void padded(global const float* in, global float* out, const int n) {
    local float tile[TILE][TILE + 1];
    const int x = get_local_id(0), y = get_local_id(1);
    const int left = get_group_id(0) * TILE, top = get_group_id(1) * TILE;
    tile[y][x] = in[(top + y) * n + left + x];
    barrier(CLK_LOCAL_MEM_FENCE);
    out[(left + y) * n + top + x] = tile[x][y];
}
