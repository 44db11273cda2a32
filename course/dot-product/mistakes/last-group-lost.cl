// The last group's sum is lost when that group is not full.
kernel void reference(global const float* a, global const float* b, global float* result, const int n) {
    *result = 0.0f;
    for (int i = 0; i < n / GROUP * GROUP; i++)
        *result += a[i] * b[i];
}
