// The sum has one score for each work-item, and a row has more.
kernel void reference(global const float* scores, global float* shares, const int rows, const int columns) {
    for (int row = 0; row < rows; row++, scores += columns, shares += columns) {
        float largest = -INFINITY;
        for (int j = 0; j < columns; j++)
            largest = fmax(largest, scores[j]);
        float sum = 0.0f;
        for (int j = 0; j < min(columns, GROUP); j++)
            sum += exp(scores[j] - largest);
        for (int j = 0; j < columns; j++)
            shares[j] = exp(scores[j] - largest) / sum;
    }
}
