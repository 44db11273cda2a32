// A dot product, in two launches. The lesson is lessons/dot-product.md.
// GROUP is 128.

kernel void dot_partial(global const float* a, global const float* b, global float* partial, const int n) {
    // GAP 1: add up the group's products, and store that at the group's number.
}

kernel void dot_finish(global const float* partial, global float* result, const int groups) {
    // GAP 2: this is a single group. Add up all the partial sums, however many there are.
}
