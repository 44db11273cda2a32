// A block's first element is missing from some sums. A work-item whose place equals the reach has a partner too.
kernel void reference(global const uint* x, global uint* sums, const int n) {
    for (int i = 0; i < n; i++)
        sums[i] = i % GROUP <= 1 ? 0 : sums[i - 1] + x[i - 1];
}
