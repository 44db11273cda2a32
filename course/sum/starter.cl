// Reduce to one sum. The lesson is lessons/sum.md.
// GROUP is 128.

kernel void sum_all(global const uint* x, global uint* total, const int n) {
    local uint room[GROUP];

    // GAP 1: put this work-item's element into `room`.

    // GAP 2: add up `room` in a tree.

    // GAP 3: let one work-item add the group's sum to the total.
}
