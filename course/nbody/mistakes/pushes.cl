// The bodies push each other away. The vector d should point to the other body.
kernel void reference(global float2* positions, global float2* velocities, global const float* masses,
                      global float2* accelerations, const int n, const float dt) {
    for (int i = 0; i < n; i++) {
        accelerations[i] = 0.0f;
        for (int j = 0; j < n; j++) {
            const float2 d = positions[i] - positions[j];
            const float square = d.x * d.x + d.y * d.y + SOFTENING;
            accelerations[i] += masses[j] * d / (square * sqrt(square));
        }
    }
    for (int i = 0; i < n; i++)
        positions[i] += (velocities[i] += accelerations[i] * dt) * dt;
}
