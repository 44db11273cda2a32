// Each tile is turned, but stays in its place. The tile's own row and column must be exchanged too.
kernel void reference(global const float* in, global float* out, const int width, const int height) {
    for (int y = 0; y < width; y++)
        for (int x = 0; x < height; x++) {
            const int2 from = (int2)(x / TILE * TILE + y % TILE, y / TILE * TILE + x % TILE);
            out[y * height + x] = from.x < width && from.y < height ? in[from.y * width + from.x] : ANY;
        }
}
