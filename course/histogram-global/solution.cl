kernel void histogram_global(global const uchar* bytes, global uint* bins, const int n) {
    const int i = get_global_id(0);
    if (i < n)
        atomic_inc(&bins[bytes[i]]);
}
