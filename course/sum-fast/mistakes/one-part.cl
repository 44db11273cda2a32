// Only one of a vector's four parts reaches the total.
kernel void reference(global const uint* x, global uint* total, const int n) {
    for (int i = 0; i < n; i++)
        *total += i % 4 == 0 || i >= n / 4 * 4 ? x[i] : 0;
}
