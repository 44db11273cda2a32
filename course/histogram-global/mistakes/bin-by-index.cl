// The bin is picked by the work-item's number, and should be picked by its byte.
kernel void reference(global const uchar* bytes, global uint* bins, const int n) {
    for (int i = 0; i < n; i++)
        bins[i % 256]++;
}
