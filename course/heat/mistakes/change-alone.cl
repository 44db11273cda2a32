// Only the change is stored, and it should be added to the cell's value.
kernel void reference(global float* heat, global float* next, const int width, const int height, const float rate,
                      const int steps) {
    for (int done = 0; done < steps; done++) {
        for (int i = 0; i < width * height; i++) {
            const float left = i % width > 0 ? heat[i - 1] : heat[i];
            const float right = i % width < width - 1 ? heat[i + 1] : heat[i];
            const float above = i / width > 0 ? heat[i - width] : heat[i];
            const float below = i / width < height - 1 ? heat[i + width] : heat[i];
            next[i] = rate * (left + right + above + below - 4.0f * heat[i]);
        }
        for (int i = 0; i < width * height; i++)
            heat[i] = next[i];
    }
}
