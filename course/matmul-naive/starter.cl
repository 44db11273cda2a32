// A matrix product. The lesson is lessons/matmul-naive.md.

kernel void matmul_naive(global const float* a, global const float* b, global float* c, const int m, const int n,
                         const int k) {
    // GAP: compute this work-item's element of c.
}
