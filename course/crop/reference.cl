kernel void reference(global const float* picture, const int fullWidth, const int left, const int top,
                      global float* cropped, const int width, const int height) {
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            *cropped++ = picture[(top + y) * fullWidth + left + x];
}
