// Avoid bank conflicts. The lesson is lessons/transpose-padded.md.
// TILE is 32 and ROWS is 8.

kernel void transpose_padded(global const float* in, global float* out, const int width, const int height) {
    // GAP: start from the body of your transpose_tiled, and remove its bank conflicts.
}
