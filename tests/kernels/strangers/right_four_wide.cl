// Right: float4 elements.
kernel void simple_add(global const float4* A, global const float4* B, global float4* C) {
    size_t k = get_global_id(0);
    C[k] = B[k] + A[k];
}
