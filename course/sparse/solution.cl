kernel void sparse_product(global const int* starts, global const int* columns, global const float* values,
                           global const float* x, global float* y, const int rows) {
    const int row = get_global_id(0);
    if (row >= rows)
        return;
    const int end = starts[row + 1];
    float sum = 0.0f;
    for (int entry = starts[row]; entry < end; entry++) // a warp takes as long as its longest row
        sum += values[entry] * x[columns[entry]];
    y[row] = sum;
}
