kernel void reference(global float* x, const int n) {
    for (int start = 0; start < n; start += GROUP)
        for (int low = start, high = min(start + GROUP, n) - 1; low < high; low++, high--) {
            const float kept = x[low];
            x[low] = x[high];
            x[high] = kept;
        }
}
