// Each row also takes the first entry of the next.
kernel void reference(global const int* starts, global const int* columns, global const float* values,
                      global const float* x, global float* y, const int rows) {
    for (int row = 0; row < rows; row++) {
        y[row] = 0.0f;
        for (int at = starts[row]; at <= starts[row + 1]; at++)
            y[row] += values[at] * x[columns[at]];
    }
}
