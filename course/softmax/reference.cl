kernel void reference(global const float* scores, global float* shares, const int rows, const int columns) {
    for (int row = 0; row < rows; row++, scores += columns, shares += columns) {
        float largest = -INFINITY;
        for (int j = 0; j < columns; j++)
            largest = fmax(largest, scores[j]);
        float sum = 0.0f;
        for (int j = 0; j < columns; j++)
            sum += exp(scores[j] - largest);
        for (int j = 0; j < columns; j++)
            shares[j] = exp(scores[j] - largest) / sum;
    }
}

// Moves two rows in three to where exp() overflows, or gives 0.
kernel void prepare(global float* scores, const int rows, const int columns) {
    for (int i = 0; i < rows * columns; i++)
        scores[i] += i / columns % 3 == 0 ? 100.0f : i / columns % 3 == 1 ? -120.0f : 0.0f;
}
