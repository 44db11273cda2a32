// Beyond its ends the signal repeats its last value, and it should be 0 there.
kernel void reference(global const float* signal, constant float* weights, global float* out, const int n) {
    for (int i = 0; i < n; i++) {
        out[i] = 0.0f;
        for (int at = i - RADIUS; at <= i + RADIUS; at++)
            out[i] += weights[at - i + RADIUS] * signal[clamp(at, 0, n - 1)];
    }
}
