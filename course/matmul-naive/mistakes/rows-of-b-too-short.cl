// The index into b uses rows of k, and its rows are n long.
kernel void reference(global const float* a, global const float* b, global float* c, const int m, const int n,
                      const int k) {
    for (int at = 0; at < m * n; at++) {
        const int x = at % n, y = at / n;
        float sum = 0.0f;
        for (int i = 0; i < k; i++)
            sum += a[y * k + i] * b[min(i * k + x, k * n - 1)];
        c[at] = (k - 1) * k + x < k * n ? sum : ANY;
    }
}
