// Each sum includes its own element, and should have only the earlier ones.
kernel void reference(global const uint* x, global uint* sums, const int n) {
    uint sum = 0;
    for (int i = 0; i < n; i++) {
        sums[i] = sum + x[i];
        sum += x[i];
    }
}
