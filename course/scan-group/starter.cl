// Running sums within a group. The lesson is lessons/scan-group.md.
// GROUP is 128.

// Returns the sum of the values of all earlier work-items in the group, and gives `total` the sum of all. Every
// work-item calls it, and `room` has a place for each.
uint scan_group(const uint value, local uint* room, uint* total) {
    // GAP 1
    return 0;
}

kernel void scan_each_group(global const uint* x, global uint* sums, const int n) {
    local uint room[GROUP];

    // GAP 2: call it with this work-item's element, and store what it returns.
}
