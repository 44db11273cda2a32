kernel void heat_step(global const float* heat, global float* next, const int width, const int height,
                      const float rate) {
    const int x = get_global_id(0);
    const int y = get_global_id(1);
    if (x >= width || y >= height)
        return;
    // Five reads of a cell are few enough to leave to the cache.
    const float here = heat[y * width + x];
    const float across = heat[y * width + max(x - 1, 0)] + heat[y * width + min(x + 1, width - 1)];
    const float down = heat[max(y - 1, 0) * width + x] + heat[min(y + 1, height - 1) * width + x];
    next[y * width + x] = here + rate * (across + down - 4.0f * here);
}
