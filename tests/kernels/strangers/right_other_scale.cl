// Right: pushes are strength x (radius - d) and its square. The handout fixes the shape, not the scale.
kernel void updateParticles(const uint nrParticles, global float* positions, global float* velocities, float2 cursor,
                            float dt, float damping, float boundaryRepulsionRadius, float boundaryRepulsionStrength,
                            float repulsionRadius, float repulsionStrength) {
    uint i = get_global_id(0);
    if (i >= nrParticles)
        return;
    float2 p = vload2(i, positions), v = vload2(i, velocities), a = (float2)(0.0f, -9.8f);
    float2 lo = fmax(boundaryRepulsionRadius - (p + 0.9f), 0.0f), hi = fmax(boundaryRepulsionRadius - (0.9f - p), 0.0f);
    a += boundaryRepulsionStrength * (lo * lo - hi * hi);
    for (uint j = 0; j < nrParticles; j++)
        if (j != i) {
            float2 q = vload2(j, positions);
            a += normalize(p - q) * repulsionStrength * fmax(repulsionRadius - distance(p, q), 0.0f);
        }
    float c = fmax(boundaryRepulsionRadius - distance(p, cursor), 0.0f);
    a += normalize(p - cursor) * boundaryRepulsionStrength * c * c;
    v += a * dt;
    v *= damping;
    p += v * dt;
    if (fabs(p.x) > 0.9f) {
        p.x = copysign(0.9f, p.x);
        v.x = 0;
    }
    if (fabs(p.y) > 0.9f) {
        p.y = copysign(0.9f, p.y);
        v.y = 0;
    }
    vstore2(p, i, positions);
    vstore2(v, i, velocities);
}
