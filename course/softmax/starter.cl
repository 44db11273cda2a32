// Softmax without overflow. The lesson is lessons/softmax.md.
// GROUP is 64.

kernel void softmax(global const float* scores, global float* shares, const int rows, const int columns) {
    local float room[GROUP];

    // GAP 1: find the row's largest score.

    // GAP 2: find the sum of the exponentials.

    // GAP 3: store the shares.
}
