kernel void reference(global const uint* x, global uint* total, const int n) {
    for (int i = 0; i < n; i++)
        *total += x[i];
}
