// The elements after the last whole vector are left out.
kernel void reference(global const uint* x, global uint* total, const int n) {
    for (int i = 0; i < n / 4 * 4; i++)
        *total += x[i];
}
