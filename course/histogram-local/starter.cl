// Count in local memory first. The lesson is lessons/histogram-local.md.
// GROUP is 128.

kernel void histogram_local(global const uchar* bytes, global uint* bins, const int n) {
    local uint own[256];

    // GAP 1: clear the group's own bins.

    // GAP 2: count this work-item's share of the bytes into them.

    // GAP 3: add them to the global bins.
}
