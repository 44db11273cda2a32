// The old y is lost: a times x replaces it, and should be added to it.
kernel void reference(const float a, global const float* x, global float* y, const int n) {
    for (int i = 0; i < n; i++)
        y[i] = a * x[i];
}
