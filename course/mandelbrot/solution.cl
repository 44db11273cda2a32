kernel void escape_time(global int* steps, const int width, const int height, const float left, const float top,
                        const float pitch, const int limit) {
    const int column = get_global_id(0);
    const int row = get_global_id(1);
    if (column >= width || row >= height)
        return;
    const float2 c = (float2)(left + column * pitch, top + row * pitch);
    float2 z = 0.0f;
    int count = 0;
    // A warp stays in this loop until the last of its lanes has left.
    while (count < limit && z.x * z.x + z.y * z.y <= 4.0f) {
        z = (float2)(z.x * z.x - z.y * z.y, 2.0f * z.x * z.y) + c;
        count++;
    }
    steps[row * width + column] = count;
}
