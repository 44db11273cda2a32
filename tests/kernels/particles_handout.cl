// As the handout has it: flat floats, in place, gravity as a constant, put back at the start, and a linear cursor.
__kernel void updateParticles(__global float* positions, __global float* velocities, unsigned int nr_particles,
                              float dt, float damping, float repulsion_radius, float repulsion_strength,
                              float boundary_repulsion_radius, float boundary_repulsion_strength, float2 cursor) {
    int id = get_global_id(0);
    float p[2] = {positions[2 * id], positions[2 * id + 1]};
    float v[2] = {velocities[2 * id], velocities[2 * id + 1]};
    float a[2] = {0.0f, -9.81f};

    for (int k = 0; k < 2; k++) {
        if (fabs(p[k]) > 0.9f) {
            p[k] = 0.9f * sign(p[k]);
            v[k] = 0.0f;
        }
        float gap = 0.9f - fabs(p[k]);
        if (gap < boundary_repulsion_radius)
            a[k] -= sign(p[k]) * boundary_repulsion_strength * pown(1.0f - gap / boundary_repulsion_radius, 2);
    }
    for (int j = 0; j < nr_particles; j++) {
        if (j == id)
            continue;
        float dx = p[0] - positions[2 * j], dy = p[1] - positions[2 * j + 1];
        float d = hypot(dx, dy);
        if (d < repulsion_radius) {
            a[0] += dx / d * repulsion_strength * (repulsion_radius - d) / repulsion_radius;
            a[1] += dy / d * repulsion_strength * (repulsion_radius - d) / repulsion_radius;
        }
    }
    float2 away = (float2)(p[0], p[1]) - cursor;
    float2 push =
        normalize(away) * boundary_repulsion_strength * fmax(0.0f, 1.0f - length(away) / boundary_repulsion_radius);
    a[0] += push.x;
    a[1] += push.y;

    for (int k = 0; k < 2; k++) {
        velocities[2 * id + k] = (v[k] + a[k] * dt) * damping;
        positions[2 * id + k] = p[k] + velocities[2 * id + k] * dt;
    }
}
