// The tiles go to the right places, but each is written as it was read. Read the local array by columns.
kernel void reference(global const float* in, global float* out, const int width, const int height) {
    for (int y = 0; y < width; y++)
        for (int x = 0; x < height; x++) {
            const int2 from = (int2)(y / TILE * TILE + x % TILE, x / TILE * TILE + y % TILE);
            out[y * height + x] = from.x < width && from.y < height ? in[from.y * width + from.x] : ANY;
        }
}
