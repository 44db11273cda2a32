// Count with atomics. The lesson is lessons/histogram-global.md.

kernel void histogram_global(global const uchar* bytes, global uint* bins, const int n) {
    // GAP: count this work-item's byte in its bin.
}
