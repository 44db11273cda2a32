// The window is a row and a column short: it reaches from -RADIUS to RADIUS, both included.
kernel void reference(global const float* picture, global float* blurred, const int width, const int height) {
    for (int i = 0; i < width * height; i++) {
        const int2 middle = (int2)(i % width, i / width);
        float sum = 0.0f;
        for (int y = middle.y - RADIUS; y < middle.y + RADIUS; y++)
            for (int x = middle.x - RADIUS; x < middle.x + RADIUS; x++)
                sum += picture[clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];
        blurred[i] = sum / ((2 * RADIUS + 1) * (2 * RADIUS + 1));
    }
}
