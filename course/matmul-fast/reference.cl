// Each row of c is a sum of rows of b.
kernel void reference(global const float* a, global const float* b, global float* c, const int m, const int n,
                      const int k) {
    for (int y = 0; y < m; y++) {
        for (int x = 0; x < n; x++)
            c[y * n + x] = 0.0f;
        for (int i = 0; i < k; i++)
            for (int x = 0; x < n; x++)
                c[y * n + x] += a[y * k + i] * b[i * n + x];
    }
}
