kernel void scale_all(global float* x, const float factor, const int n) {
    // In each round the launch covers one stretch of x, so a warp's elements lie side by side.
    for (int i = get_global_id(0); i < n; i += get_global_size(0))
        x[i] *= factor;
}
