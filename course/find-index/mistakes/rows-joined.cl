// The last column is mixed with the first pixel of the next row, and should stay as it is.
kernel void reference(global const float* picture, global float* moved, const int width, const int height,
                      const float share) {
    for (int i = 0; i < width * height; i++)
        moved[i] = i + 1 < width * height ? mix(picture[i], picture[i + 1], share) : ANY;
}
