// Right: it asks for a work-group size.
__attribute__((reqd_work_group_size(12, 1, 1))) kernel void simple_add(global const int* A, global const int* B,
                                                                       global int* C, int count) {
    int k = get_global_id(0);
    if (k < count)
        C[k] = A[k] + B[k];
}
