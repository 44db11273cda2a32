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

kernel void scan_each_group(global const uint* x, global uint* sums, const int n) {
    local uint room[GROUP];
    const int i = get_global_id(0);
    uint total;
    const uint before = scan_group(i < n ? x[i] : 0, room, &total);
    if (i < n)
        sums[i] = before;
}
