// The output is indexed with rows of `width`, and its rows are `height` long.
kernel void reference(global const float* in, global float* out, const int width, const int height) {
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            if (x * width + y < width * height)
                out[x * width + y] = in[y * width + x];
}
