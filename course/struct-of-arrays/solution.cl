enum { X, Y, Z, VX, VY, VZ, MASS, CHARGE, FIELDS };

// Its loads are wasteful, and are paid for once.
kernel void split_fields(global const float* bodies, global float* fields, const int n) {
    const int i = get_global_id(0);
    if (i < n)
        for (int field = 0; field < FIELDS; field++)
            fields[field * n + i] = bodies[i * FIELDS + field];
}

kernel void kinetic_energy(global const float* fields, global float* energy, const int n) {
    const int i = get_global_id(0);
    if (i >= n)
        return;
    const float3 velocity = (float3)(fields[VX * n + i], fields[VY * n + i], fields[VZ * n + i]);
    energy[i] = 0.5f * fields[MASS * n + i] * dot(velocity, velocity);
}
