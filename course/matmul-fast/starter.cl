// A matrix product at full speed. The lesson is lessons/matmul-fast.md.
// On a GPU, GROUP is 32, ROWS is 8 and VECTORS is 4. On a CPU they are 1, 6 or 12, and 2.
// PANEL is GROUP * VECTORS * LANES.
#include "Lanes.h"

// Global id 0 is the step along k, rounded up to whole groups. Global id 1 is the strip.
kernel void pack_a(global const float* a, global float* packedA, const int m, const int k) {
    // GAP 1: copy the strip's ROWS values for this step.
}

// Global id 0 is the step along k times GROUP, plus a number `me` below GROUP. Global id 1 is the panel.
kernel void pack_b(global const float* b, global float* packedB, const int n, const int k) {
    // GAP 2: for this step, copy the panel's columns me, me + GROUP, and so on.
}

// Group id 0 is the strip, and group id 1 is the panel.
kernel void matmul_fast(global const float* packedA, global const float* packedB, global float* c, const int m,
                        const int n, const int k) {
    // GAP 3: keep ROWS x VECTORS sums of the type floatN, and go along k.

    // GAP 4: store those that lie within c.
}
