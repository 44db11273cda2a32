kernel void column_means(global const float* table, global float* means, const int rows, const int columns) {
    // GAP: store the mean of this work-item's column.
}
