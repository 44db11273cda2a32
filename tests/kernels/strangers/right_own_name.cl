// Right: the file's only kernel, under a name of its own. It needs no flag.
kernel void plus(global const float* x, global const float* y, global float* z) {
    size_t k = get_global_id(0);
    z[k] = x[k] + y[k];
}
