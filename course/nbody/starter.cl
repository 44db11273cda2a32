// All pairs, in tiles. The lesson is lessons/nbody.md.
// GROUP is 64 and SOFTENING is 0.0025f.

kernel void accelerate(global const float2* positions, global const float* masses, global float2* accelerations,
                       const int n) {
    local float2 tilePositions[GROUP];
    local float tileMasses[GROUP];

    // GAP: go through all bodies tile by tile, and store this one's acceleration.
}

// The second launch. No position may change until all accelerations are known.
kernel void advance(global float2* positions, global float2* velocities, global const float2* accelerations,
                    const int n, const float dt) {
    const int i = get_global_id(0);
    if (i < n) {
        velocities[i] += accelerations[i] * dt;
        positions[i] += velocities[i] * dt;
    }
}
