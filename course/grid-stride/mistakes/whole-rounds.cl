// The number of rounds is rounded down, so the elements after the last whole round are left out.
kernel void reference(global float* x, const float factor, const int n) {
    for (int i = 0; i < n / 512 * 512; i++)
        x[i] *= factor;
}
