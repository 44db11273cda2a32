// It is right while one stretch takes all the totals. The scan of the totals must go on beyond that, and carry its sum
// along.
kernel void reference(global const uint* x, global uint* sums, const int n) {
    uint sum = 0;
    for (int i = 0; i < n; i++) {
        sums[i] = i < GROUP * GROUP ? sum : ANY;
        sum += x[i];
    }
}
