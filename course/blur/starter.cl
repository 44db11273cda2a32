// Blur a picture. The lesson is lessons/blur.md.
// TILE is 16 and RADIUS is 2.

#define SIDE (TILE + 2 * RADIUS)

kernel void blur(global const float* picture, global float* blurred, const int width, const int height) {
    local float tile[SIDE][SIDE];

    // GAP 1: load the group's tile, with its halo.

    // GAP 2: wait, and store the mean of this work-item's window.
}
