// The sum of all the group's values, for work-item 0. All must call it.
uint sum_group(const uint value, local uint* room) {
    const int me = get_local_id(0);
    room[me] = value;
    for (int left = GROUP / 2; left > 0; left /= 2) { // whole warps drop out, and the rest stay full
        barrier(CLK_LOCAL_MEM_FENCE);
        if (me < left)
            room[me] += room[me + left];
    }
    return room[me];
}

kernel void sum_all(global const uint* x, global uint* total, const int n) {
    local uint room[GROUP];
    const int i = get_global_id(0);
    const uint sum = sum_group(i < n ? x[i] : 0, room);
    if (get_local_id(0) == 0)
        atomic_add(total, sum);
}
