// Each block gets its own total added, so the totals are used without being scanned.
kernel void reference(global const uint* x, global uint* sums, const int n) {
    for (int start = 0; start < n; start += BLOCK) {
        const int end = min(start + BLOCK, n);
        uint sum = 0;
        for (int i = start; i < end; i++)
            sum += x[i];
        for (int i = start; i < end; sum += x[i++])
            sums[i] = sum;
    }
}
