// A scan of any length. The lesson is lessons/scan.md.
// GROUP is 32.

// GAP 1: copy your scan_group here.

kernel void scan_blocks(global const uint* x, global uint* sums, global uint* totals, const int n) {
    // GAP 2: scan the group's block, and store its total.
}

kernel void scan_totals(global uint* totals, const int groups) {
    // GAP 3: this is a single group. Scan the totals in place, however many there are.
}

kernel void add_offsets(global uint* sums, global const uint* totals, const int n) {
    // GAP 4: add the sum of all earlier blocks.
}
