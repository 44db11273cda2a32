kernel void reference(global float* x, const float factor, const int n) {
    for (int i = 0; i < n; i++)
        x[i] *= factor;
}
