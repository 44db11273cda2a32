#include "Lanes.h"

kernel void pack_a(global const float* a, global float* packedA, const int m, const int k) {
    const int i = get_global_id(0);
    const int strip = get_global_id(1);
    if (i >= k)
        return;
    for (int down = 0; down < ROWS; down++) {
        const int row = strip * ROWS + down;
        packedA[(strip * k + i) * ROWS + down] = row < m ? a[row * k + i] : 0.0f;
    }
}

kernel void pack_b(global const float* b, global float* packedB, const int n, const int k) {
    const int i = get_global_id(0) / GROUP;
    const int panel = get_global_id(1);
    if (i >= k)
        return;
    for (int across = get_global_id(0) % GROUP; across < PANEL; across += GROUP) {
        const int column = panel * PANEL + across;
        packedB[(panel * k + i) * PANEL + across] = column < n ? b[i * n + column] : 0.0f;
    }
}

// Groups with the same panel follow each other, so it stays in the cache while the strips go by.
kernel void matmul_fast(global const float* packedA, global const float* packedB, global float* c, const int m,
                        const int n, const int k) {
    const int first = get_local_id(0) * LANES; // of its columns in the panel
    global const float* strip = packedA + get_group_id(0) * k * ROWS;
    global const float* panel = packedB + get_group_id(1) * k * PANEL + first;

    floatN sums[ROWS][VECTORS] = {{0.0f}};
    for (int i = 0; i < k; i++, strip += ROWS, panel += PANEL) {
        floatN fromB[VECTORS];
        UNROLL
        for (int v = 0; v < VECTORS; v++)
            fromB[v] = LANES_AT(panel + v * GROUP * LANES);
        UNROLL
        for (int down = 0; down < ROWS; down++) {
            const float fromA = strip[down];
            UNROLL
            for (int v = 0; v < VECTORS; v++)
                sums[down][v] += fromA * fromB[v];
        }
    }

    UNROLL
    for (int down = 0; down < ROWS; down++) {
        const int row = get_group_id(0) * ROWS + down;
        UNROLL
        for (int v = 0; v < VECTORS; v++) {
            const int column = get_group_id(1) * PANEL + first + v * GROUP * LANES;
            if (row < m)
                store_lanes(sums[down][v], c + row * n + column, n - column);
        }
    }
}
