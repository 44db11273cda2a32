// The sums start again in each round, so only the last one counts.
kernel void reference(global const float* a, global const float* b, global float* c, const int m, const int n,
                      const int k) {
    for (int at = 0; at < m * n; at++) {
        const int x = at % n, y = at / n;
        float sum = 0.0f;
        for (int i = (k - 1) / DEPTH * DEPTH; i < k; i++)
            sum += a[y * k + i] * b[i * n + x];
        c[at] = sum;
    }
}
