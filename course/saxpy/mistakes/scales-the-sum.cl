// Both x and y are multiplied by a, and only x should be.
kernel void reference(const float a, global const float* x, global float* y, const int n) {
    for (int i = 0; i < n; i++)
        y[i] = a * (x[i] + y[i]);
}
