// Each block starts again at 0. The sum of all earlier blocks is not added to it.
kernel void reference(global const uint* x, global uint* sums, const int n) {
    uint sum = 0;
    for (int i = 0; i < n; i++) {
        sum = i % BLOCK == 0 ? 0 : sum;
        sums[i] = sum;
        sum += x[i];
    }
}
