// Find two divergent barriers. The lesson is lessons/find-barrier.md.
// GROUP is 64. It is complete, and has two faults.

kernel void mirror_gaps(global const int* x, global int* gaps, const int n) {
    local int sizes[GROUP];
    const int me = get_local_id(0);
    const int i = get_global_id(0);
    if (i >= n)
        return;

    if (x[i] < 0) {
        sizes[me] = -x[i];
        barrier(CLK_LOCAL_MEM_FENCE);
    } else {
        sizes[me] = x[i];
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    gaps[i] = sizes[me] - sizes[GROUP - 1 - me];
}
