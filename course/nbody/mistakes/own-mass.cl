// The pull is weighted with the body's own mass, and should be with the other's.
kernel void reference(global float2* positions, global float2* velocities, global const float* masses,
                      global float2* accelerations, const int n, const float dt) {
    for (int i = 0; i < n; i++) {
        accelerations[i] = 0.0f;
        for (int j = 0; j < n; j++) {
            const float2 d = positions[j] - positions[i];
            const float square = d.x * d.x + d.y * d.y + SOFTENING;
            accelerations[i] += masses[i] * d / (square * sqrt(square));
        }
    }
    for (int i = 0; i < n; i++)
        positions[i] += (velocities[i] += accelerations[i] * dt) * dt;
}
