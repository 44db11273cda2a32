// The last round is missing, so a sum reaches back only half a group.
kernel void reference(global const uint* x, global uint* sums, const int n) {
    for (int i = 0; i < n; i++)
        sums[i] = i % GROUP == 0 ? 0 : sums[i - 1] + x[i - 1] - (i % GROUP >= GROUP / 2 ? x[i - GROUP / 2] : 0);
}
