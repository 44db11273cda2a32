kernel void matmul_naive(global const float* a, global const float* b, global float* c, const int m, const int n,
                         const int k) {
    const int column = get_global_id(0);
    const int row = get_global_id(1);
    if (column >= n || row >= m)
        return;
    float sum = 0.0f;
    for (int i = 0; i < k; i++) // two loads for each multiplication
        sum += a[row * k + i] * b[i * n + column];
    c[row * n + column] = sum;
}
