// Beyond its edge the picture counts as 0, and the nearest pixel should stand in.
kernel void reference(global const float* picture, global float* blurred, const int width, const int height) {
    for (int i = 0; i < width * height; i++) {
        const int2 middle = (int2)(i % width, i / width);
        float sum = 0.0f;
        for (int y = middle.y - RADIUS; y <= middle.y + RADIUS; y++)
            for (int x = middle.x - RADIUS; x <= middle.x + RADIUS; x++)
                sum += x >= 0 && x < width && y >= 0 && y < height ? picture[y * width + x] : 0.0f;
        blurred[i] = sum / ((2 * RADIUS + 1) * (2 * RADIUS + 1));
    }
}
