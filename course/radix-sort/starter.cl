// Sort, one bit at a time. The lesson is lessons/radix-sort.md.
// GROUP is 32.

// GAP 1: copy your scan_group here.

kernel void count_zeros(global const uint* keys, global uint* counts, const int n, const int pass) {
    // GAP 2: store how many of the group's keys have a 0 at this bit.
}

kernel void scan_zeros(global uint* counts, global uint* zeros, const int groups) {
    // GAP 3: scan the counts in place, and store their sum.
}

kernel void split_keys(global const uint* keys, global uint* spare, global const uint* counts, global const uint* zeros,
                       const int n, const int pass) {
    // GAP 4: find this key's place, and store it there.
}
