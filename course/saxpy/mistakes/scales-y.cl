// It is y that is multiplied by a, and it should be x.
kernel void reference(const float a, global const float* x, global float* y, const int n) {
    for (int i = 0; i < n; i++)
        y[i] = x[i] + a * y[i];
}
