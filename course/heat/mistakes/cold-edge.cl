// A missing neighbour counts as 0, so heat leaks out at the edge. The cell itself should stand in.
kernel void reference(global float* heat, global float* next, const int width, const int height, const float rate,
                      const int steps) {
    for (int done = 0; done < steps; done++) {
        for (int i = 0; i < width * height; i++) {
            const float left = i % width > 0 ? heat[i - 1] : 0.0f;
            const float right = i % width < width - 1 ? heat[i + 1] : 0.0f;
            const float above = i / width > 0 ? heat[i - width] : 0.0f;
            const float below = i / width < height - 1 ? heat[i + width] : 0.0f;
            next[i] = heat[i] + rate * (left + right + above + below - 4.0f * heat[i]);
        }
        for (int i = 0; i < width * height; i++)
            heat[i] = next[i];
    }
}
