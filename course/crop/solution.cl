kernel void crop(global const float* picture, const int fullWidth, const int left, const int top, global float* cropped,
                 const int width, const int height) {
    const int column = get_global_id(0);
    const int row = get_global_id(1);
    if (column < width && row < height) // each array is indexed with the length of its own rows
        cropped[row * width + column] = picture[(top + row) * fullWidth + left + column];
}
