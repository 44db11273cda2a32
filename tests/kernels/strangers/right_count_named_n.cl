// Right: the count is called n.
kernel void simple_add(global const int* A, global const int* B, global int* C, int n) {
    int k = get_global_id(0);
    if (k < n)
        C[k] = A[k] + B[k];
}
