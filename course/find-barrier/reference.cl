kernel void reference(global const int* x, global int* gaps, const int n) {
    for (int i = 0; i < n; i++) {
        const int mirrored = i / GROUP * GROUP + GROUP - 1 - i % GROUP;
        gaps[i] = (int)abs(x[i]) - (mirrored < n ? (int)abs(x[mirrored]) : 100);
    }
}
