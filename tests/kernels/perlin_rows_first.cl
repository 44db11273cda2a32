// Id 0 is the row, the size comes from the launch, the fade is quintic, and the group reads its pixels back.
float2 gradient(int2 corner) {
    uint h = (uint)corner.x * 374761393u + (uint)corner.y * 668265263u;
    h = (h ^ (h >> 13)) * 1274126177u;
    h = (h ^ (h >> 16)) * 2654435761u;
    const float turns = (float)(h >> 16) / 32768.0f;
    return (float2)(cospi(turns), sinpi(turns));
}

kernel void perlin_noise_texture(global float* workgroupMax, global float* workgroupMin, global float* outputNoise) {
    const int row = get_global_id(0), col = get_global_id(1), side = get_global_size(0);
    const float2 p = (float2)(row, col) / 24.0f;
    const float2 f = p - floor(p);
    const float2 w = f * f * f * (10.0f + f * (6.0f * f - 15.0f));
    float sum = 0.0f;
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            sum += (i ? w.x : 1.0f - w.x) * (j ? w.y : 1.0f - w.y) *
                   dot(gradient(convert_int2(p) + (int2)(i, j)), (float2)(i, j) - f);
    outputNoise[row * side + col] = sum;
    barrier(CLK_GLOBAL_MEM_FENCE);

    if (get_local_id(0) + get_local_id(1) == 0) {
        float2 range = (float2)(FLT_MAX, -FLT_MAX);
        for (int i = 0; i < 256; i++) {
            const float value = outputNoise[(row + i / 16) * side + col + i % 16];
            range = (float2)(fmin(range.x, value), fmax(range.y, value));
        }
        workgroupMin[get_group_id(1) * get_num_groups(0) + get_group_id(0)] = range.x;
        workgroupMax[get_group_id(1) * get_num_groups(0) + get_group_id(0)] = range.y;
    }
}
