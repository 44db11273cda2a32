kernel void reference(global const float* picture, global float* moved, const int width, const int height,
                      const float share) {
    for (int i = 0; i < width * height; i++)
        moved[i] = mix(picture[i], picture[i + (i % width < width - 1)], share);
}
