// The tree starts too low, and never takes in the upper half of the group.
kernel void reference(global const uint* x, global uint* total, const int n) {
    for (int i = 0; i < n; i++)
        *total += i % GROUP < GROUP / 2 ? x[i] : 0;
}
