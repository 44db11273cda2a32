kernel void reference(global float2* positions, global float2* velocities, global const float* masses,
                      global float2* accelerations, const int n, const float dt) {
    for (int i = 0; i < n; i++) {
        accelerations[i] = 0.0f;
        for (int j = 0; j < n; j++) {
            const float2 d = positions[j] - positions[i];
            const float square = d.x * d.x + d.y * d.y + SOFTENING;
            accelerations[i] += masses[j] * d / (square * sqrt(square));
        }
    }
    for (int i = 0; i < n; i++)
        positions[i] += (velocities[i] += accelerations[i] * dt) * dt;
}

// Turns the random square into a disc that spins about as fast as its own pull can hold.
kernel void prepare(global float2* positions, global float2* velocities, const int n) {
    for (int i = 0; i < n; i++) {
        const float angle = 2.0f * M_PI_F * positions[i].y;
        positions[i] = sqrt(positions[i].x) * (float2)(cos(angle), sin(angle));
        velocities[i] = 1.2f * (float2)(-positions[i].y, positions[i].x);
    }
}
