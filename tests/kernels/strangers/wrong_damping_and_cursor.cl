// Wrong twice: damping is multiplied by dt, and the cursor has the particles' radius and strength.
__kernel void updateParticles(__global float* positions, __global float* velocities, const int nrParticles,
                              const float dt, const float damping, const float repulsionRadius,
                              const float repulsionStrength, const float boundaryRepulsionRadius,
                              const float boundaryRepulsionStrength, const float2 cursor) {
    int id = get_global_id(0);
    float2 pos = (float2)(positions[2 * id], positions[2 * id + 1]);
    float2 vel = (float2)(velocities[2 * id], velocities[2 * id + 1]);
    float2 acc = (float2)(0.0f, -9.8f);
    float R = boundaryRepulsionRadius, K = boundaryRepulsionStrength;
    float left = pos.x + 0.9f, right = 0.9f - pos.x, bottom = pos.y + 0.9f, top = 0.9f - pos.y;
    if (left < R)
        acc.x += K * pown(1 - left / R, 2);
    if (right < R)
        acc.x -= K * pown(1 - right / R, 2);
    if (bottom < R)
        acc.y += K * pown(1 - bottom / R, 2);
    if (top < R)
        acc.y -= K * pown(1 - top / R, 2);
    for (int j = 0; j < nrParticles; j++) {
        if (j == id)
            continue;
        float2 other = (float2)(positions[2 * j], positions[2 * j + 1]);
        float2 diff = pos - other;
        float dist = length(diff);
        if (dist < repulsionRadius && dist > 0)
            acc += diff / dist * repulsionStrength * (1 - dist / repulsionRadius);
    }
    float2 away = pos - cursor;
    float cd = length(away);
    if (cd < repulsionRadius && cd > 0)
        acc += away / cd * repulsionStrength * pown(1 - cd / repulsionRadius, 2);
    vel += acc * dt;
    vel *= damping * dt;
    pos += vel * dt;
    if (pos.x < -0.9f) {
        pos.x = -0.9f;
        vel.x = 0;
    }
    if (pos.x > 0.9f) {
        pos.x = 0.9f;
        vel.x = 0;
    }
    if (pos.y < -0.9f) {
        pos.y = -0.9f;
        vel.y = 0;
    }
    if (pos.y > 0.9f) {
        pos.y = 0.9f;
        vel.y = 0;
    }
    positions[2 * id] = pos.x;
    positions[2 * id + 1] = pos.y;
    velocities[2 * id] = vel.x;
    velocities[2 * id + 1] = vel.y;
}
