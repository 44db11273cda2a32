kernel void matmul_registers(global const float* a, global const float* b, global float* c, const int m, const int n,
                             const int k) {
    local float ofA[BLOCK][DEPTH];
    local float ofB[DEPTH][BLOCK];
    float sums[EACH][EACH] = {{0.0f}};
    const int x = get_local_id(0);
    const int y = get_local_id(1);
    const int left = get_group_id(0) * BLOCK;
    const int top = get_group_id(1) * BLOCK;

    for (int start = 0; start < k; start += DEPTH) {
        for (int place = y * SIDE + x; place < BLOCK * DEPTH; place += SIDE * SIDE) {
            const int2 inA = (int2)(start + place % DEPTH, top + place / DEPTH);
            const int2 inB = (int2)(left + place % BLOCK, start + place / BLOCK);
            ofA[place / DEPTH][place % DEPTH] = inA.x < k && inA.y < m ? a[inA.y * k + inA.x] : 0.0f;
            ofB[place / BLOCK][place % BLOCK] = inB.x < n && inB.y < k ? b[inB.y * n + inB.x] : 0.0f;
        }
        barrier(CLK_LOCAL_MEM_FENCE);

        // Its rows and columns are SIDE apart, so that neighbours use neighbouring banks, and store side by side.
        for (int i = 0; i < DEPTH; i++) {
            float fromB[EACH];
            for (int across = 0; across < EACH; across++)
                fromB[across] = ofB[i][x + across * SIDE];
            for (int down = 0; down < EACH; down++) {
                const float fromA = ofA[y + down * SIDE][i];
                for (int across = 0; across < EACH; across++)
                    sums[down][across] += fromA * fromB[across];
            }
        }
        barrier(CLK_LOCAL_MEM_FENCE);
    }

    for (int down = 0; down < EACH; down++)
        for (int across = 0; across < EACH; across++) {
            const int row = top + y + down * SIDE;
            const int column = left + x + across * SIDE;
            if (row < m && column < n)
                c[row * n + column] = sums[down][across];
        }
}
