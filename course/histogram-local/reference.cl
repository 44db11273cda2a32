kernel void reference(global const uchar* bytes, global uint* bins, const int n) {
    for (int i = 0; i < n; i++)
        bins[bytes[i]]++;
}
