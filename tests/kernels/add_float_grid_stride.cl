// Floats, arguments in another order, and a loop that would cover any count.
__kernel void simple_add(int count, __global float* c, __constant float* a, __global const float* b) {
    for (size_t i = get_group_id(0) * get_local_size(0) + get_local_id(0); i < count; i += get_global_size(0))
        c[i] = b[i] + a[i];
}
