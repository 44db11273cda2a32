// Nothing is stored for an empty row, whose result is 0.
kernel void reference(global const int* starts, global const int* columns, global const float* values,
                      global const float* x, global float* y, const int rows) {
    for (int row = 0; row < rows; row++) {
        if (starts[row] < starts[row + 1])
            y[row] = 0.0f;
        for (int at = starts[row]; at < starts[row + 1]; at++)
            y[row] += values[at] * x[columns[at]];
    }
}
