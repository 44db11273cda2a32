// The result is the first group's sum alone.
kernel void reference(global const float* a, global const float* b, global float* result, const int n) {
    *result = 0.0f;
    for (int i = 0; i < min(n, GROUP); i++)
        *result += a[i] * b[i];
}
