kernel void column_means(global const float* table, global float* means, const int rows, const int columns) {
    const int column = get_global_id(0);
    if (column >= columns)
        return;
    float sum = 0.0f;
    for (int row = 0; row < rows - 1; row++)
        sum += table[row * columns + column];
    means[column] = sum / rows;
}
