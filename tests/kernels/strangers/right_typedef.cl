// Right: the element type is a typedef.
typedef float real;
kernel void simple_add(global const real* A, global const real* B, global real* C) {
    size_t k = get_global_id(0);
    C[k] = A[k] + B[k];
}
