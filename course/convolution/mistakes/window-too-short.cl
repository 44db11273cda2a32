// The window is one element short: it has 2 x RADIUS + 1.
kernel void reference(global const float* signal, constant float* weights, global float* out, const int n) {
    for (int i = 0; i < n; i++) {
        out[i] = 0.0f;
        for (int at = max(i - RADIUS, 0); at <= min(i + RADIUS - 1, n - 1); at++)
            out[i] += weights[at - i + RADIUS] * signal[at];
    }
}
