// Each sum includes its own element, and should have only the earlier ones.
kernel void reference(global const uint* x, global uint* sums, const int n) {
    for (int i = 0; i < n; i++)
        sums[i] = i % GROUP == 0 ? x[i] : sums[i - 1] + x[i];
}
