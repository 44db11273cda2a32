// It takes a column of a, and should take a row.
kernel void reference(global const float* a, global const float* b, global float* c, const int m, const int n,
                      const int k) {
    for (int at = 0; at < m * n; at++) {
        const int x = at % n, y = at / n;
        float sum = 0.0f;
        for (int i = 0; i < k; i++)
            sum += a[i * m + y] * b[i * n + x];
        c[at] = sum;
    }
}
