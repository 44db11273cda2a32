kernel void reference(global const float* a, global const float* b, global float* result, const int n) {
    float sum = 0.0f;
    float lost = 0.0f; // to rounding, in the latest addition. Kahan's method adds it back
    for (int i = 0; i < n; i++) {
        const float term = a[i] * b[i] + lost;
        lost = term - ((sum + term) - sum);
        sum += term;
    }
    *result = sum;
}
