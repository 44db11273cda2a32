// It is the row that picks the element of x, and it should be the entry's column.
kernel void reference(global const int* starts, global const int* columns, global const float* values,
                      global const float* x, global float* y, const int rows) {
    for (int row = 0; row < rows; row++) {
        y[row] = 0.0f;
        for (int at = starts[row]; at < starts[row + 1]; at++)
            y[row] += values[at] * x[row];
    }
}
