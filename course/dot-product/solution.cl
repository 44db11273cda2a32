// The sum of all the group's values, for work-item 0. All must call it.
float sum_group(const float value, local float* room) {
    const int me = get_local_id(0);
    room[me] = value;
    for (int left = GROUP / 2; left > 0; left /= 2) { // whole warps drop out, and the rest stay full
        barrier(CLK_LOCAL_MEM_FENCE);
        if (me < left)
            room[me] += room[me + left];
    }
    return room[me];
}

kernel void dot_partial(global const float* a, global const float* b, global float* partial, const int n) {
    local float room[GROUP];
    const int i = get_global_id(0);
    const float sum = sum_group(i < n ? a[i] * b[i] : 0.0f, room);
    if (get_local_id(0) == 0)
        partial[get_group_id(0)] = sum;
}

kernel void dot_finish(global const float* partial, global float* result, const int groups) {
    local float room[GROUP];
    float mine = 0.0f;
    for (int i = get_local_id(0); i < groups; i += GROUP)
        mine += partial[i];
    const float sum = sum_group(mine, room);
    if (get_local_id(0) == 0)
        *result = sum;
}
