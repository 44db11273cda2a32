// Many steps of a stencil. The lesson is lessons/heat.md.

kernel void heat_step(global const float* heat, global float* next, const int width, const int height,
                      const float rate) {
    // GAP: compute this cell's next value from its own and its four neighbours'.
}
