kernel void transpose_naive(global const float* in, global float* out, const int width, const int height) {
    const int column = get_global_id(0);
    const int row = get_global_id(1);
    if (column < width && row < height) // a warp reads along a row, and writes down a column
        out[column * height + row] = in[row * width + column];
}
