// A liquid made of particles that push each other away. One work-item moves one particle by one time step.
//
// Every particle looks at every other, so twice the particles cost four times as much; ParticleSystemTuned.cl mends
// that. All masses are 1, so forces are accelerations.

#define WALL 0.9f        // the box is [-WALL, WALL] on both axes
#define SAME_SPOT 1e-30f // below this squared distance there is no direction to push in

// Two particles on one spot still have to part. Their numbers pick a direction: the same on every run, and opposite for
// the two of them.
float2 parting_direction(const int me, const int other) {
    const float angle = (float)((me + other) % 1024);
    return (float2)(cos(angle), sin(angle)) * (me < other ? 1.0f : -1.0f);
}

// 1 at distance 0, falling along a parabola to 0 at the radius.
float cushion(const float distance, const float radius) {
    const float closeness = fmax(1.0f - distance / radius, 0.0f);
    return closeness * closeness;
}

// The push from the four walls and the cursor, at strength 1.
float2 boundary_push(const float2 p, const float2 cursor, const float radius) {
    float2 push = (float2)(cushion(WALL + p.x, radius) - cushion(WALL - p.x, radius),
                           cushion(WALL + p.y, radius) - cushion(WALL - p.y, radius));
    const float2 away = p - cursor;
    const float squared = dot(away, away);
    if (squared > SAME_SPOT && squared < radius * radius)
        push += away / sqrt(squared) * cushion(sqrt(squared), radius);
    return push;
}

// The velocity first, and then the position from the new velocity. The other order gains energy on every bounce.
void advance(float2 p, float2 v, const float2 acceleration, const float dt, const float damping,
             global float2* nextPosition, global float2* nextVelocity) {
    v = (v + acceleration * dt) * damping;
    p += v * dt;

    // A comparison of vectors holds for each axis apart: only the one that crossed a wall is stopped.
    const int2 outside = fabs(p) > WALL;
    *nextPosition = outside ? copysign((float2)(WALL), p) : p;
    *nextVelocity = outside ? (float2)(0.0f) : v;
}

// It reads one pair of buffers and writes another. In place, a work-item would see some neighbours before their move
// and some after, and no two runs would agree.
kernel void updateParticles(global const float2* positions, global const float2* velocities, const int nrParticles,
                            const float dt, const float damping, const float gravity, const float repulsionRadius,
                            const float repulsionStrength, const float boundaryRepulsionRadius,
                            const float boundaryRepulsionStrength, const float2 cursor, global float2* nextPositions,
                            global float2* nextVelocities) {
    const int me = get_global_id(0);
    if (me >= nrParticles)
        return;
    const float2 p = positions[me];

    float2 push = 0.0f;
    for (int other = 0; other < nrParticles; other++) {
        const float2 away = p - positions[other];
        const float squared = away.x * away.x + away.y * away.y;

        // Comparing squares saves the square root for the many particles that are too far away.
        if (squared >= repulsionRadius * repulsionRadius || other == me)
            continue;
        const float distance = sqrt(squared);
        const float2 direction = squared > SAME_SPOT ? away / distance : parting_direction(me, other);
        push += direction * (1.0f - distance / repulsionRadius);
    }

    const float2 acceleration = (float2)(0.0f, -gravity) + repulsionStrength * push +
                                boundaryRepulsionStrength * boundary_push(p, cursor, boundaryRepulsionRadius);
    advance(p, velocities[me], acceleration, dt, damping, nextPositions + me, nextVelocities + me);
}
