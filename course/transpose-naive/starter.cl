// Transpose a matrix. The lesson is lessons/transpose-naive.md.

kernel void transpose_naive(global const float* in, global float* out, const int width, const int height) {
    // GAP: move this work-item's element to its place in the transpose.
}
