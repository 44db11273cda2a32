kernel void matmul_tiled(global const float* a, global const float* b, global float* c, const int m, const int n,
                         const int k) {
    local float ofA[TILE][TILE];
    local float ofB[TILE][TILE];
    const int x = get_local_id(0);
    const int y = get_local_id(1);
    const int column = get_global_id(0);
    const int row = get_global_id(1);

    float sum = 0.0f;
    for (int start = 0; start < k; start += TILE) {
        ofA[y][x] = row < m && start + x < k ? a[row * k + start + x] : 0.0f; // zeros add nothing
        ofB[y][x] = start + y < k && column < n ? b[(start + y) * n + column] : 0.0f;
        barrier(CLK_LOCAL_MEM_FENCE);
        for (int i = 0; i < TILE; i++)
            sum += ofA[y][i] * ofB[i][x];
        barrier(CLK_LOCAL_MEM_FENCE); // all are done with these tiles, before any loads the next
    }
    if (row < m && column < n)
        c[row * n + column] = sum;
}
