// Double-buffered, with the other particles passing through local memory a tile at a time.
float2 push(float2 away, float radius, int power) {
    const float d = length(away);
    return d > 0.0f && d < radius ? away / d * pown(1.0f - d / radius, power) : (float2)(0.0f);
}

kernel __attribute__((reqd_work_group_size(32, 1, 1))) void
updateParticles(global float2* nextPositions, global float2* nextVelocities, global const float2* positions,
                global const float2* velocities, int nrParticles, float dt, float damping, float gravity, float2 cursor,
                float repulsionRadius, float repulsionStrength, float boundaryRepulsionRadius,
                float boundaryRepulsionStrength) {
    local float2 tile[32];
    const int me = min((int)get_global_id(0), nrParticles - 1);
    const float2 p = positions[me];
    float2 a = (float2)(0.0f, -gravity) + boundaryRepulsionStrength * push(p - cursor, boundaryRepulsionRadius, 2);
    for (int first = 0; first < nrParticles; first += 32) {
        tile[get_local_id(0)] = positions[min(first + (int)get_local_id(0), nrParticles - 1)];
        barrier(CLK_LOCAL_MEM_FENCE);
        for (int i = 0; i < min(32, nrParticles - first); i++)
            a += repulsionStrength * push(p - tile[i], repulsionRadius, 1);
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    const float2 closeness = fmax(1.0f - (0.9f - fabs(p)) / boundaryRepulsionRadius, 0.0f);
    a -= sign(p) * boundaryRepulsionStrength * closeness * closeness;
    const float2 v = damping * mad(a, dt, velocities[me]), moved = p + dt * v;
    if (get_global_id(0) < nrParticles) {
        nextPositions[me] = clamp(moved, -0.9f, 0.9f);
        nextVelocities[me] = select(v, (float2)(0.0f), fabs(moved) >= 0.9f);
    }
}
