// The new real part is used for the imaginary part, which needs the old one.
kernel void reference(global int* steps, const int width, const int height, const float left, const float top,
                      const float pitch, const int limit) {
    for (int i = 0; i < width * height; i++) {
        const float2 c = (float2)(left + i % width * pitch, top + i / width * pitch);
        float2 z = 0.0f;
        for (steps[i] = 0; steps[i] < limit && dot(z, z) <= 4.0f; steps[i]++)
            z = (float2)(z.x * z.x - z.y * z.y, 2.0f * (z.x * z.x - z.y * z.y + c.x) * z.y) + c;
    }
}
