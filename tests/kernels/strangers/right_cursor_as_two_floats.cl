// Right: the cursor is two floats with names of their own.
__kernel void updateParticles(__global float* positions, __global float* velocities, float dt, int nrParticles,
                              float mouseX, float mouseY, float damping, float repulsionRadius, float repulsionStrength,
                              float boundaryRepulsionRadius, float boundaryRepulsionStrength) {
    int id = get_global_id(0);
    float x = positions[2 * id], y = positions[2 * id + 1], vx = velocities[2 * id], vy = velocities[2 * id + 1];
    float ax = 0, ay = -9.8f;
    if (x < -0.9f) {
        x = -0.9f;
        vx = 0;
    } else if (x > 0.9f) {
        x = 0.9f;
        vx = 0;
    }
    if (y < -0.9f) {
        y = -0.9f;
        vy = 0;
    } else if (y > 0.9f) {
        y = 0.9f;
        vy = 0;
    }
    float R = boundaryRepulsionRadius, K = boundaryRepulsionStrength;
    if (x + 0.9f < R)
        ax += K * pow((R - (x + 0.9f)) / R, 2);
    if (0.9f - x < R)
        ax -= K * pow((R - (0.9f - x)) / R, 2);
    if (y + 0.9f < R)
        ay += K * pow((R - (y + 0.9f)) / R, 2);
    if (0.9f - y < R)
        ay -= K * pow((R - (0.9f - y)) / R, 2);
    for (int j = 0; j < nrParticles; j++) {
        float dx = x - positions[2 * j], dy = y - positions[2 * j + 1], d = sqrt(dx * dx + dy * dy);
        if (j == id || d >= repulsionRadius || d == 0)
            continue;
        float f = repulsionStrength * (repulsionRadius - d) / repulsionRadius;
        ax += f * dx / d;
        ay += f * dy / d;
    }
    float dx = x - mouseX, dy = y - mouseY, d = hypot(dx, dy);
    if (d < R && d > 0) {
        float f = K * pow((R - d) / R, 2);
        ax += f * dx / d;
        ay += f * dy / d;
    }
    vx = (vx + ax * dt) * damping;
    vy = (vy + ay * dt) * damping;
    positions[2 * id] = x + vx * dt;
    positions[2 * id + 1] = y + vy * dt;
    velocities[2 * id] = vx;
    velocities[2 * id + 1] = vy;
}
