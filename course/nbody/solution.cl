kernel void accelerate(global const float2* positions, global const float* masses, global float2* accelerations,
                       const int n) {
    local float2 tilePositions[GROUP];
    local float tileMasses[GROUP];
    const int me = get_local_id(0);
    const int i = get_global_id(0);
    const float2 here = positions[min(i, n - 1)];

    float2 pull = 0.0f;
    for (int start = 0; start < n; start += GROUP) {
        tilePositions[me] = positions[min(start + me, n - 1)];
        tileMasses[me] = start + me < n ? masses[start + me] : 0.0f; // a body without mass fills the last tile
        barrier(CLK_LOCAL_MEM_FENCE);
        for (int j = 0; j < GROUP; j++) {
            const float2 d = tilePositions[j] - here;
            const float nearness = rsqrt(d.x * d.x + d.y * d.y + SOFTENING);
            pull += tileMasses[j] * nearness * nearness * nearness * d;
        }
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    if (i < n)
        accelerations[i] = pull;
}

// The second launch. No position may change until all accelerations are known.
kernel void advance(global float2* positions, global float2* velocities, global const float2* accelerations,
                    const int n, const float dt) {
    const int i = get_global_id(0);
    if (i < n) {
        velocities[i] += accelerations[i] * dt;
        positions[i] += velocities[i] * dt;
    }
}
