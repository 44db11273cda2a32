// As the handout has it: the sine hash, constants for the size and the scale, and one work-item that searches its
// group.
float pseudo_rand(float x, float y) {
    float whole;
    return fract(sin(x * 12.9898f + y * 78.233f) * 43758.5453f, &whole);
}

float2 random_direction(float x, float y) {
    float angle = pseudo_rand(x, y) * 6.2831853f;
    return (float2)(cos(angle), sin(angle));
}

float smooth_step(float t) {
    return 3 * t * t - 2 * t * t * t;
}

float interpolate(float a, float b, float t) {
    return mix(a, b, smooth_step(t));
}

__kernel void perlin_noise_texture(__global float* output_noise, __global float* workgroup_min,
                                   __global float* workgroup_max) {
    const float scale = 0.05f;
    __local float values[256];
    int col = get_global_id(0);
    int row = get_global_id(1);
    float x = col * scale, y = row * scale;
    float x0 = floor(x), y0 = floor(y);
    float x1 = x0 + 1, y1 = y0 + 1;

    float2 d00 = (float2)(x - x0, y - y0), d10 = (float2)(x - x1, y - y0);
    float2 d01 = (float2)(x - x0, y - y1), d11 = (float2)(x - x1, y - y1);
    float p00 = dot(random_direction(x0, y0), d00);
    float p10 = dot(random_direction(x1, y0), d10);
    float p01 = dot(random_direction(x0, y1), d01);
    float p11 = dot(random_direction(x1, y1), d11);
    float u = x - x0, v = y - y0;
    float value = interpolate(interpolate(p00, p10, u), interpolate(p01, p11, u), v);
    output_noise[row * 512 + col] = value;

    int me = get_local_id(1) * 16 + get_local_id(0);
    values[me] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    if (me == 0) {
        float low = values[0], high = values[0];
        for (int i = 1; i < 256; i++) {
            low = min(low, values[i]);
            high = max(high, values[i]);
        }
        int group = get_group_id(1) * 32 + get_group_id(0);
        workgroup_min[group] = low;
        workgroup_max[group] = high;
    }
}
