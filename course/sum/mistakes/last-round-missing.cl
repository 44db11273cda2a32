// The tree stops one round early, with two values left.
kernel void reference(global const uint* x, global uint* total, const int n) {
    for (int i = 0; i < n; i += 2)
        *total += x[i];
}
