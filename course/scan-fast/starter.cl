// A scan at the speed of memory. The lesson is lessons/scan-fast.md.
// On a GPU, GROUP is 64 and BLOCK is 2048. On a CPU they are 1 and 65536.

// GAP 1: copy your scan_group here.

kernel void total_blocks(global const uint* x, global uint* totals, const int n) {
    // GAP 2: store the sum of the group's block.
}

kernel void scan_block_totals(global uint* totals, const int blocks) {
    // GAP 3: scan the totals in place.
}

kernel void scan_fast(global const uint* x, global uint* sums, global const uint* totals, const int n) {
    // GAP 4: scan the group's block, starting from its entry of `totals`.
}
