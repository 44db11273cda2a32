// Each work-item counts one byte, and there are 32 for each.
kernel void reference(global const uchar* bytes, global uint* bins, const int n) {
    for (int i = 0; i < min(n, (n + 32 * GROUP - 1) / (32 * GROUP) * GROUP); i++)
        bins[bytes[i]]++;
}
