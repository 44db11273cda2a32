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

kernel void sum_fast(global const uint* x, global uint* total, const int n) {
    local uint room[GROUP];
    const int me = get_local_id(0);
    global const uint* block = x + get_group_id(0) * BLOCK;
    const int count = min(BLOCK, n - (int)get_group_id(0) * BLOCK);

    uint4 sums = 0;
    for (int i = me; i < count / 4; i += GROUP)
        sums += ((global const uint4*)block)[i]; // a block starts on a whole vector
    for (int i = count / 4 * 4 + me; i < count; i += GROUP)
        sums.x += block[i];

    const uint sum = sum_group(sums.x + sums.y + sums.z + sums.w, room);
    if (me == 0)
        atomic_add(total, sum);
}
