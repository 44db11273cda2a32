// Wrong: the tile is not local, so each work-item has its own.
float pseudo_rand(float x, float y) {
    float whole;
    return fract(sin(x * 12.9898f + y * 78.233f) * 43758.5453f, &whole);
}
float2 random_direction(float x, float y) {
    float angle = pseudo_rand(x, y) * 2.0f * M_PI_F;
    return (float2)(cos(angle), sin(angle));
}
float smooth_step(float t) {
    return 3.0f * t * t - 2.0f * t * t * t;
}
float lerp(float a, float b, float t) {
    return a * (1.0f - t) + b * t;
}
float interpolate(float a, float b, float t) {
    return lerp(a, b, smooth_step(t));
}

__kernel void perlin_noise_texture(__global float* output_noise, __global float* workgroup_min,
                                   __global float* workgroup_max) {
    const float scale = 0.05f;
    int col = get_global_id(0);
    int row = get_global_id(1);
    int pixelId = row * 512 + col;
    float x = col * scale;
    float y = row * scale;
    float x0 = floor(x), y0 = floor(y);
    float x1 = x0 + 1, y1 = y0 + 1;
    float p00 = dot(random_direction(x0, y0), (float2)(x - x0, y - y0));
    float p10 = dot(random_direction(x1, y0), (float2)(x - x1, y - y0));
    float p01 = dot(random_direction(x0, y1), (float2)(x - x0, y - y1));
    float p11 = dot(random_direction(x1, y1), (float2)(x - x1, y - y1));
    float u = x - x0, v = y - y0;
    float i0 = interpolate(p00, p10, u);
    float i1 = interpolate(p01, p11, u);
    float value = interpolate(i0, i1, v);
    output_noise[pixelId] = value;

    float tile[256];
    int lid = get_local_id(1) * 16 + get_local_id(0);
    tile[lid] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    if (lid == 0) {
        float lo = tile[0], hi = tile[0];
        for (int i = 1; i < 256; i++) {
            if (tile[i] < lo)
                lo = tile[i];
            if (tile[i] > hi)
                hi = tile[i];
        }
        int workgroupId = get_group_id(1) * get_num_groups(0) + get_group_id(0);
        workgroup_min[workgroupId] = lo;
        workgroup_max[workgroupId] = hi;
    }
}
