// The values are those of work-items that take turns, each seeing its left neighbour's new value.
kernel void reference(global const float* x, global float* smooth, global int* peaks, const int n) {
    for (int i = 0; i < n; i++)
        smooth[i] = x[i];
    for (global float* ring = smooth; ring < smooth + n; ring += GROUP) {
        for (int turn = 0, i = 0; turn < ROUNDS * GROUP; i = ++turn % GROUP)
            ring[i] = (ring[(i + GROUP - 1) % GROUP] + 2.0f * ring[i] + ring[(i + 1) % GROUP]) / 4.0f;
        *peaks++ = ANY;
    }
}
