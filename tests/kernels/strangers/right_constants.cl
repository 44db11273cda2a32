// Right: damping, radii and strengths are constants in the kernel.
float2 push(float2 away, float radius, float strength, int power) {
    float d = length(away);
    return d > 0 && d < radius ? away / d * strength * pown(1 - d / radius, power) : (float2)(0);
}
kernel void updateParticles(global float2* positions, global float2* velocities, const float dt,
                            const float2 cursorPos) {
    const float damping = 0.99f, repulsionRadius = 0.05f, repulsionStrength = 300.0f;
    const float boundaryRepulsionRadius = 0.1f, boundaryRepulsionStrength = 500.0f;
    const int i = get_global_id(0);
    float2 p = positions[i], a = (float2)(0, -9.8f);
    for (int j = 0; j < get_global_size(0); ++j)
        if (j != i)
            a += push(p - positions[j], repulsionRadius, repulsionStrength, 1);
    float2 near = fmax(0.0f, 1 - (0.9f - fabs(p)) / boundaryRepulsionRadius);
    a -= sign(p) * near * near * boundaryRepulsionStrength;
    a += push(p - cursorPos, boundaryRepulsionRadius, boundaryRepulsionStrength, 2);
    float2 v = (velocities[i] + a * dt) * damping;
    p += v * dt;
    velocities[i] = select(v, (float2)(0), fabs(p) > 0.9f);
    positions[i] = clamp(p, -0.9f, 0.9f);
}
