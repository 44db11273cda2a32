// Three rounds of the weights 1 2 1 are one round of these.
constant float weights[7] = {1, 6, 15, 20, 15, 6, 1};

kernel void reference(global const float* x, global float* smooth, global int* peaks, const int n) {
    for (int i = 0; i < n; i++) {
        smooth[i] = 0.0f;
        for (int j = 0; j < 7; j++)
            smooth[i] += weights[j] / 64 * x[i / GROUP * GROUP + (i + GROUP + j - 3) % GROUP];
        peaks[i / GROUP] = (i % GROUP > 0 ? peaks[i / GROUP] : 0) + (smooth[i] > 0.5f);
    }
}
