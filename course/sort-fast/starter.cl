// A sort, eight bits at a time. The lesson is lessons/sort-fast.md.
// On a GPU, GROUP is 64 and BLOCK is 2048. On a CPU they are 1 and 65536. DIGITS is 256.

kernel void count_digits(global const uint* keys, global uint* counts, const int n, const int pass) {
    // GAP 1: store how many of the block's keys have each digit.
}

kernel void scan_digits(global uint* counts, global uint* starts, const int blocks) {
    // GAP 2: scan this digit's column, and store where the digit's keys start.
}

kernel void place_keys(global const uint* keys, global uint* spare, global const uint* counts,
                       global const uint* starts, const int n, const int pass) {
    // GAP 3: store the block's keys at their new places, in order.
}
