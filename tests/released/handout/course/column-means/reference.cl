kernel void reference(global const float* table, global float* means, const int rows, const int columns) {
    for (int x = 0; x < columns; x++) {
        means[x] = 0.0f;
        for (int y = 0; y < rows; y++)
            means[x] += table[y * columns + x] / rows;
    }
}
