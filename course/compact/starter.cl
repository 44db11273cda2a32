// Keep some elements, in order. The lesson is lessons/compact.md.
// GROUP is 32.

// GAP 1: copy your scan_group here.

kernel void count_kept(global const int* x, global uint* counts, const int n) {
    // GAP 2: store how many of the group's elements are kept.
}

kernel void scan_counts(global uint* counts, global uint* count, const int groups) {
    // GAP 3: scan the counts in place, and store their sum.
}

kernel void place_kept(global const int* x, global const uint* counts, global int* kept, const int n) {
    // GAP 4: find this element's place, and store it there if it is kept.
}
