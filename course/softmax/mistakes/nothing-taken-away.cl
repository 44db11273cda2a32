// The largest score is not taken away, so exp() overflows in some rows and gives 0 in others.
kernel void reference(global const float* scores, global float* shares, const int rows, const int columns) {
    for (int row = 0; row < rows; row++, scores += columns, shares += columns) {
        float largest = -INFINITY;
        for (int j = 0; j < columns; j++)
            largest = 0.0f;
        float sum = 0.0f;
        for (int j = 0; j < columns; j++)
            sum += exp(scores[j] - largest);
        for (int j = 0; j < columns; j++)
            shares[j] = exp(scores[j] - largest) / sum;
    }
}
