// Convolve, with a halo. The lesson is lessons/convolution.md.
// GROUP is 128 and RADIUS is 8.

kernel void convolve(global const float* signal, constant float* weights, global float* out, const int n) {
    local float part[GROUP + 2 * RADIUS];

    // GAP 1: load the group's part of the signal, with RADIUS more on each side.

    // GAP 2: wait, and add up this work-item's window.
}
