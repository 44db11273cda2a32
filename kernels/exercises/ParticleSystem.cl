// A liquid of particles. One work-item moves one particle by one time step.
//
//   gpgpu check ParticleSystem.cl    says what is still wrong
//   gpgpu ParticleSystem.cl          shows the particles, and carries on with your kernel after every save
//
// Fill the gaps in the order of their numbers. y points up, and all masses are 1. Below, "closeness" is
// 1 - distance / radius within the radius, and 0 beyond it.

#define WALL 0.9f // the box is [-WALL, WALL] on both axes

kernel void updateParticles(global const float2* positions, global const float2* velocities, const int nrParticles,
                            const float dt, const float damping, const float gravity, const float repulsionRadius,
                            const float repulsionStrength, const float boundaryRepulsionRadius,
                            const float boundaryRepulsionStrength, const float2 cursor, global float2* nextPositions,
                            global float2* nextVelocities) {
    const int me = get_global_id(0);
    if (me >= nrParticles) // a host may round the launch up to whole groups
        return;
    float2 p = positions[me];
    float2 v = velocities[me];
    float2 a = 0.0f;

    // GAP 1 (check: gravity)
    // Gravity accelerates the particle downwards.

    // GAP 4 (check: wall parabola)
    // Each wall pushes away from itself with boundaryRepulsionStrength x closeness squared.

    // GAP 5 (checks: self-repulsion, repulsion direction and fall-off, several neighbours)
    // Each other particle pushes away from itself with repulsionStrength x closeness.

    // GAP 6 (check: cursor)
    // The cursor pushes as a wall does, with the same radius and strength.

    v += a * dt;

    // GAP 2 (checks: damping, integration)
    // Damp the velocity, and then move the particle.

    // GAP 3 (checks: the four walls, velocity reset)
    // A coordinate beyond a wall goes back onto the wall, and the velocity along that axis becomes 0.

    nextPositions[me] = p;
    nextVelocities[me] = v;
}
