// Right: local memory comes as arguments.
uint wang(uint s) {
    s = (s ^ 61u) ^ (s >> 16);
    s *= 9u;
    s ^= s >> 4;
    s *= 0x27d4eb2du;
    return s ^ (s >> 15);
}
float pseudo_rand(int2 c) {
    return (wang(c.x + wang(c.y)) >> 8) / 16777216.0f;
}
float2 random_direction(int2 c) {
    float a = 2 * pseudo_rand(c);
    return (float2)(cospi(a), sinpi(a));
}
float corner(int2 c, float2 p) {
    return dot(random_direction(c), p - convert_float2(c));
}
kernel void perlin_noise_texture(global float* output_noise, local float* localMin, local float* localMax,
                                 global float* workgroup_min, global float* workgroup_max) {
    size_t gx = get_global_id(0), gy = get_global_id(1);
    float2 p = (float2)(gx, gy) * 0.05f;
    int2 c = convert_int2_rtn(p);
    float2 t = smoothstep(0.0f, 1.0f, p - convert_float2(c));
    float n = mix(mix(corner(c, p), corner(c + (int2)(1, 0), p), t.x),
                  mix(corner(c + (int2)(0, 1), p), corner(c + 1, p), t.x), t.y);
    output_noise[gy * get_global_size(0) + gx] = n;
    uint l = get_local_id(1) * get_local_size(0) + get_local_id(0);
    localMin[l] = localMax[l] = n;
    for (uint s = 128; s; s >>= 1) {
        barrier(CLK_LOCAL_MEM_FENCE);
        if (l < s) {
            localMin[l] = min(localMin[l], localMin[l + s]);
            localMax[l] = max(localMax[l], localMax[l + s]);
        }
    }
    if (!l) {
        uint g = get_group_id(1) * get_num_groups(0) + get_group_id(0);
        workgroup_min[g] = localMin[0];
        workgroup_max[g] = localMax[0];
    }
}
