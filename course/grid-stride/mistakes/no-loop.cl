// Each work-item takes only one element, and there are more elements than work-items.
kernel void reference(global float* x, const float factor, const int n) {
    for (int i = 0; i < min(n, 512); i++)
        x[i] *= factor;
}
