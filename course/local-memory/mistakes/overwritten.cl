// Half of each block is overwritten before it has been read. All must have read before any writes.
kernel void reference(global float* x, const int n) {
    for (int start = 0; start < n; start += GROUP)
        for (int i = start, last = min(start + GROUP, n) - 1; i <= last; i++)
            x[i] = x[last + start - i];
}
