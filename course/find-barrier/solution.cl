kernel void mirror_gaps(global const int* x, global int* gaps, const int n) {
    local int sizes[GROUP];
    const int me = get_local_id(0);
    const int i = get_global_id(0);

    sizes[me] = i < n ? (int)abs(x[i]) : 100;
    barrier(CLK_LOCAL_MEM_FENCE); // one barrier, and nothing on the way to it depends on the work-item
    if (i < n)
        gaps[i] = sizes[me] - sizes[GROUP - 1 - me];
}
