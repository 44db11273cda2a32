#define SIDE (TILE + 2 * RADIUS)

kernel void blur(global const float* picture, global float* blurred, const int width, const int height) {
    local float tile[SIDE][SIDE];
    const int2 me = (int2)(get_local_id(0), get_local_id(1));
    const int2 corner = (int2)(get_group_id(0), get_group_id(1)) * TILE;

    for (int y = me.y; y < SIDE; y += TILE)
        for (int x = me.x; x < SIDE; x += TILE) {
            const int column = clamp(corner.x - RADIUS + x, 0, width - 1);
            const int row = clamp(corner.y - RADIUS + y, 0, height - 1);
            tile[y][x] = picture[row * width + column];
        }
    barrier(CLK_LOCAL_MEM_FENCE);

    const int2 pixel = corner + me;
    if (pixel.x >= width || pixel.y >= height) // no barrier follows, so it may leave
        return;
    float sum = 0.0f;
    for (int y = 0; y <= 2 * RADIUS; y++)
        for (int x = 0; x <= 2 * RADIUS; x++)
            sum += tile[me.y + y][me.x + x];
    blurred[pixel.y * width + pixel.x] = sum / ((2 * RADIUS + 1) * (2 * RADIUS + 1));
}
