// A matrix product in registers. The lesson is lessons/matmul-registers.md.
// SIDE is 8, EACH is 4, BLOCK is 32 and DEPTH is 8.

kernel void matmul_registers(global const float* a, global const float* b, global float* c, const int m, const int n,
                             const int k) {
    local float ofA[BLOCK][DEPTH];
    local float ofB[DEPTH][BLOCK];
    float sums[EACH][EACH] = {{0.0f}};

    // GAP 1: for each stretch of DEPTH along k, load both tiles, and add to all the sums.

    // GAP 2: store those of the sums that lie within c.
}
