// No count and no bounds test, which is right because the launch is then exact.
void kernel simple_add(global const int* A, global const int* B, global int* C) {
    C[get_global_id(0)] = A[get_global_id(0)] + B[get_global_id(0)];
}
