// A bin grows by the byte's value, and should grow by 1.
kernel void reference(global const uchar* bytes, global uint* bins, const int n) {
    for (int i = 0; i < n; i++)
        bins[bytes[i]] += bytes[i];
}
