kernel void reverse_blocks(global float* x, const int n) {
    local float block[GROUP];
    const int me = get_local_id(0);
    const int start = get_group_id(0) * GROUP;
    const int count = min(GROUP, n - start);

    if (me < count)
        block[me] = x[start + me];
    barrier(CLK_LOCAL_MEM_FENCE); // outside the guards, since all must reach it
    if (me < count)
        x[start + me] = block[count - 1 - me];
}
