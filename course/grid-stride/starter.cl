// More elements than work-items. The lesson is lessons/grid-stride.md.

kernel void scale_all(global float* x, const float factor, const int n) {
    // GAP: there are only 512 work-items. Let each multiply its share of the n elements by the factor.
}
