// The picture is read as if its rows had another length.
kernel void reference(global const float* picture, global float* moved, const int width, const int height,
                      const float share) {
    for (int i = 0; i < width * height; i++) {
        const int from = i / width * height + i % width;
        const int right = from + (i % width < width - 1);
        moved[i] = right < width * height ? mix(picture[from], picture[right], share) : ANY;
    }
}
