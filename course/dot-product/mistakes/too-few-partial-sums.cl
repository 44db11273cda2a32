// The second kernel takes one partial sum for each work-item, and there can be more.
kernel void reference(global const float* a, global const float* b, global float* result, const int n) {
    *result = 0.0f;
    for (int i = 0; i < min(n, GROUP * GROUP); i++)
        *result += a[i] * b[i];
}
