// The sum of the values of all earlier work-items in the group. `total` gets that of all. All must call it.
uint scan_group(const uint value, local uint* room, uint* total) {
    const int me = get_local_id(0);
    uint sum = value;
    for (int reach = 1; reach < GROUP; reach *= 2) {
        room[me] = sum;
        barrier(CLK_LOCAL_MEM_FENCE);
        sum += me >= reach ? room[me - reach] : 0;
        barrier(CLK_LOCAL_MEM_FENCE); // all have read, before any writes again
    }
    room[me] = sum;
    barrier(CLK_LOCAL_MEM_FENCE);
    *total = room[GROUP - 1];
    barrier(CLK_LOCAL_MEM_FENCE); // the next call may use the same room
    return sum - value;
}

kernel void count_kept(global const int* x, global uint* counts, const int n) {
    local uint room[GROUP];
    const int i = get_global_id(0);
    uint total;
    scan_group(i < n && x[i] > 0, room, &total);
    if (get_local_id(0) == 0)
        counts[get_group_id(0)] = total;
}

// A single group, which carries its total from one stretch to the next.
kernel void scan_counts(global uint* counts, global uint* count, const int groups) {
    local uint room[GROUP];
    uint carried = 0;
    for (int start = 0; start < groups; start += GROUP) {
        const int i = start + get_local_id(0);
        uint total;
        const uint before = scan_group(i < groups ? counts[i] : 0, room, &total);
        if (i < groups)
            counts[i] = carried + before;
        carried += total;
    }
    if (get_local_id(0) == 0)
        *count = carried;
}

kernel void place_kept(global const int* x, global const uint* counts, global int* kept, const int n) {
    local uint room[GROUP];
    const int i = get_global_id(0);
    const int value = i < n ? x[i] : 0;
    uint total;
    const uint before = scan_group(value > 0, room, &total);
    if (value > 0)
        kept[counts[get_group_id(0)] + before] = value;
}
