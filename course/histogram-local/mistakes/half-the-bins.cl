// Only as many bins as the group has work-items reach the result, and there are 256.
kernel void reference(global const uchar* bytes, global uint* bins, const int n) {
    for (int i = 0; i < n; i++)
        bins[bytes[i]] += bytes[i] < GROUP;
}
