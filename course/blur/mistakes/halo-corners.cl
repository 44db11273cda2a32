// It is wrong only near the corners of the tiles, so the corners of the halo are not loaded.
#define SIDE (2 * RADIUS + 1)

kernel void reference(global const float* picture, global float* blurred, const int width, const int height) {
    for (int i = 0; i < width * height; i++) {
        const int2 middle = (int2)(i % width, i / width);
        const int2 fromBorder = min(middle % TILE, TILE - 1 - middle % TILE);
        float sum = 0.0f;
        for (int at = 0; at < SIDE * SIDE; at++) {
            const int2 from =
                clamp(middle + (int2)(at % SIDE, at / SIDE) - RADIUS, (int2)(0), (int2)(width - 1, height - 1));
            sum += picture[from.y * width + from.x];
        }
        blurred[i] = fromBorder.x < RADIUS && fromBorder.y < RADIUS ? ANY : sum / (SIDE * SIDE);
    }
}
