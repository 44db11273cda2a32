// Wrong: only every fourth element is written.
kernel void simple_add(global const int* A, global const int* B, global int* C, int count) {
    int k = get_global_id(0) * 4;
    if (k < count / 4)
        C[k] = A[k] + B[k];
}
