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

kernel void scan_blocks(global const uint* x, global uint* sums, global uint* totals, const int n) {
    local uint room[GROUP];
    const int i = get_global_id(0);
    uint total;
    const uint before = scan_group(i < n ? x[i] : 0, room, &total);
    if (i < n)
        sums[i] = before;
    if (get_local_id(0) == 0)
        totals[get_group_id(0)] = total;
}

// A single group, which carries its total from one stretch to the next.
kernel void scan_totals(global uint* totals, const int groups) {
    local uint room[GROUP];
    uint carried = 0;
    for (int start = 0; start < groups; start += GROUP) {
        const int i = start + get_local_id(0);
        uint total;
        const uint before = scan_group(i < groups ? totals[i] : 0, room, &total);
        if (i < groups)
            totals[i] = carried + before;
        carried += total;
    }
}

kernel void add_offsets(global uint* sums, global const uint* totals, const int n) {
    const int i = get_global_id(0);
    if (i < n)
        sums[i] += totals[get_group_id(0)];
}
