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

kernel void count_zeros(global const uint* keys, global uint* counts, const int n, const int pass) {
    local uint room[GROUP];
    const int i = get_global_id(0);
    uint total;
    scan_group(i < n && (keys[i] >> pass & 1) == 0, room, &total);
    if (get_local_id(0) == 0)
        counts[get_group_id(0)] = total;
}

// A single group, which carries its total from one stretch to the next.
kernel void scan_zeros(global uint* counts, global uint* zeros, const int groups) {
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
        *zeros = carried;
}

kernel void split_keys(global const uint* keys, global uint* spare, global const uint* counts, global const uint* zeros,
                       const int n, const int pass) {
    local uint room[GROUP];
    const int i = get_global_id(0);
    const bool isZero = i < n && (keys[i] >> pass & 1) == 0;
    uint total;
    const uint zerosBefore = counts[get_group_id(0)] + scan_group(isZero, room, &total);
    if (i < n) // all other keys before this one have a 1
        spare[isZero ? zerosBefore : *zeros + i - zerosBefore] = keys[i];
}
