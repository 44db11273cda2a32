// A work-item adds neighbouring elements, and those of a column are a whole row apart.
kernel void reference(global const float* table, global float* means, const int rows, const int columns) {
    for (int i = 0; i < rows * columns; i++)
        means[i / rows] = (i % rows > 0 ? means[i / rows] : 0.0f) + table[i] / rows;
}
