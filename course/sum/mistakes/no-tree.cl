// Only the first element of each group reaches the total.
kernel void reference(global const uint* x, global uint* total, const int n) {
    for (int i = 0; i < n; i += GROUP)
        *total += x[i];
}
