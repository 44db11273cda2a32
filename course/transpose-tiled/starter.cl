// Transpose in tiles. The lesson is lessons/transpose-tiled.md.
// TILE is 32 and ROWS is 8.

kernel void transpose_tiled(global const float* in, global float* out, const int width, const int height) {
    local float tile[TILE][TILE];

    // GAP 1: copy the group's tile of `in` to `tile`, with local id 0 running along the rows.

    // GAP 2: wait. Then write the tile to its place in `out`, with local id 0 running along the rows of that.
}
