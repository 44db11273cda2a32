// The search for the largest score starts from 0, which is wrong for a row that is all below 0.
kernel void reference(global const float* scores, global float* shares, const int rows, const int columns) {
    for (int row = 0; row < rows; row++, scores += columns, shares += columns) {
        float largest = 0.0f;
        for (int j = 0; j < columns; j++)
            largest = fmax(largest, scores[j]);
        float sum = 0.0f;
        for (int j = 0; j < columns; j++)
            sum += exp(scores[j] - largest);
        for (int j = 0; j < columns; j++)
            shares[j] = exp(scores[j] - largest) / sum;
    }
}
