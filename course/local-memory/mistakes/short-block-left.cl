// The last block is left as it was, and a short block must be reversed too.
kernel void reference(global float* x, const int n) {
    for (int start = 0; start + GROUP <= n; start += GROUP)
        for (int low = start, high = start + GROUP - 1; low < high; low++, high--) {
            const float kept = x[low];
            x[low] = x[high];
            x[high] = kept;
        }
}
