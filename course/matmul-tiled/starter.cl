// A matrix product in tiles. The lesson is lessons/matmul-tiled.md.
// TILE is 16.

kernel void matmul_tiled(global const float* a, global const float* b, global float* c, const int m, const int n,
                         const int k) {
    local float ofA[TILE][TILE];
    local float ofB[TILE][TILE];

    // GAP 1: for each tile along k, load one element of each matrix, wait, add TILE products, and wait again.

    // GAP 2: store the sum.
}
