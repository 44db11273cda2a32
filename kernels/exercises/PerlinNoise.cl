// Perlin noise, and each work-group's smallest and largest value.
//
//   gpgpu check PerlinNoise.cl    says what is still wrong
//   gpgpu PerlinNoise.cl          shows the terrain, and again on every save
//
// Fill the gaps in the order of their numbers. Work-groups are 16 x 16.

// A number in [0, 1) that looks random, and is the same whenever it is asked for the same corner and seed.
float pseudo_rand(const int2 corner, const uint seed) {
    const float wave =
        sin(dot(convert_float2(corner) + (float)(seed % 1024), (float2)(12.9898f, 78.233f))) * 43758.5453f;
    return wave - floor(wave);
}

// The gradient at a lattice corner.
float2 random_direction(const int2 corner, const uint seed) {
    // GAP 3 (checks: gradient length, directions and randomness)
    // This is random, but neither of length 1 nor equally likely to point every way. Make it both.
    return (float2)(pseudo_rand(corner, seed), 0.5f);
}

float smooth_step(const float t) {
    // GAP 2 (check: blend of four corners)
    // Return a curve from 0 to 1 that is flat at both ends: the cubic, or the quintic.
    return t;
}

float interpolate(const float a, const float b, const float t) {
    return a + (b - a) * smooth_step(t);
}

float perlin(const float2 p, const uint seed) {
    // GAP 1 (check: smooth noise)
    // Find the four corners of the cell that p is in. For each, take the dot product of its gradient and the vector
    // from it to p. Interpolate those along x, twice, and the two results along y.
    return 0.0f;
}

kernel void perlin_noise_texture(global float* output_noise, global float* workgroup_min, global float* workgroup_max,
                                 const int width, const int height, const float scale, const uint seed) {
    const int col = get_global_id(0);
    const int row = get_global_id(1);
    if (col < width && row < height)
        output_noise[row * width + col] = perlin((float2)(col, row) * scale, seed);

    // GAP 4 (checks: group minimum and maximum, other sizes)
    // Share the group's values through local memory, and let one work-item store the smallest and the largest. Groups
    // are numbered row by row. Every work-item must reach every barrier, also one that is outside the picture.
}
