// Share within a group. The lesson is lessons/local-memory.md.
// GROUP is 64.

kernel void reverse_blocks(global float* x, const int n) {
    local float block[GROUP];

    // GAP: put this work-item's element into `block`, wait for the others, and take the one from the opposite place.
}
