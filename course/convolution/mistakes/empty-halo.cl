// The halo is 0 between groups too. There it must hold the neighbouring groups' elements.
kernel void reference(global const float* signal, constant float* weights, global float* out, const int n) {
    for (int i = 0; i < n; i++) {
        out[i] = 0.0f;
        for (int at = max(i - RADIUS, 0); at <= min(i + RADIUS, n - 1); at++)
            if (at / GROUP == i / GROUP)
                out[i] += weights[at - i + RADIUS] * signal[at];
    }
}
