// How long z -> z^2 + c takes to escape, for one c in each pixel.
kernel void mandelbrot(global float* escape, const int side, const int limit) {
    const int col = get_global_id(0), row = get_global_id(1);
    const float2 c = (float2)(col, row) * (3.0f / side) - (float2)(2.25f, 1.5f);
    float2 z = 0.0f;
    int step = 0;
    for (; step < limit && dot(z, z) < 4.0f; step++)
        z = (float2)(z.x * z.x - z.y * z.y, 2.0f * z.x * z.y) + c;
    escape[row * side + col] = (float)step / limit;
}
