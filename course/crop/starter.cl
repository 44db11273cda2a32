// Index in two dimensions. The lesson is lessons/crop.md.

kernel void crop(global const float* picture, const int fullWidth, const int left, const int top, global float* cropped,
                 const int width, const int height) {
    // GAP: find this work-item's column and row, and copy its pixel.
}
