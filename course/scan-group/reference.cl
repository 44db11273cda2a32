kernel void reference(global const uint* x, global uint* sums, const int n) {
    for (int i = 0; i < n; i++)
        sums[i] = i % GROUP == 0 ? 0 : sums[i - 1] + x[i - 1];
}
