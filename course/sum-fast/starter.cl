// A sum at the speed of memory. The lesson is lessons/sum-fast.md.
// On a GPU, GROUP is 128 and BLOCK is 4096. On a CPU they are 1 and 65536.

kernel void sum_fast(global const uint* x, global uint* total, const int n) {
    local uint room[GROUP];

    // GAP 1: add up this work-item's share of the group's block, in a private variable.

    // GAP 2: add up the group, and add that to the total.
}
