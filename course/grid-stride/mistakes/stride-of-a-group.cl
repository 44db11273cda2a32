// The loop steps by the size of one group, so several groups take the same elements.
kernel void reference(global float* x, const float factor, const int n) {
    for (int i = 0; i < n; i++)
        for (int group = 0; group <= min(i / 128, 3); group++)
            x[i] *= factor;
}
