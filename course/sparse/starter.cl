// A sparse product. The lesson is lessons/sparse.md.

kernel void sparse_product(global const int* starts, global const int* columns, global const float* values,
                           global const float* x, global float* y, const int rows) {
    // GAP: add up this work-item's row, each entry times its element of x.
}
