// It is wrong only where the mirrored place lies beyond n. Such a place counts as 100, and some work-item has to store
// that.
kernel void reference(global const int* x, global int* gaps, const int n) {
    for (int i = 0; i < n; i++) {
        const int mirrored = i / GROUP * GROUP + GROUP - 1 - i % GROUP;
        gaps[i] = mirrored < n ? (int)abs(x[i]) - (int)abs(x[mirrored]) : ANY;
    }
}
