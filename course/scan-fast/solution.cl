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

// The four elements from i on, which is a multiple of 4, with 0 for those beyond n.
uint4 load_four(global const uint* from, const int i, const int n) {
    if (i + 4 <= n)
        return *(global const uint4*)(from + i);
    return (uint4)(i < n ? from[i] : 0, i + 1 < n ? from[i + 1] : 0, i + 2 < n ? from[i + 2] : 0, 0);
}

void store_four(uint4 four, global uint* to, const int i, const int n) {
    if (i + 4 <= n)
        *(global uint4*)(to + i) = four;
    else
        for (int at = i; at < n; at++, four = four.yzwx)
            to[at] = four.x;
}

kernel void total_blocks(global const uint* x, global uint* totals, const int n) {
    local uint room[GROUP];
    const int start = get_group_id(0) * BLOCK;
    uint4 mine = 0;
    for (int i = start + 4 * get_local_id(0); i < start + BLOCK; i += 4 * GROUP)
        mine += load_four(x, i, n);
    uint total;
    scan_group(mine.x + mine.y + mine.z + mine.w, room, &total);
    if (get_local_id(0) == 0)
        totals[get_group_id(0)] = total;
}

// A single group, which carries its total from one stretch to the next.
kernel void scan_block_totals(global uint* totals, const int blocks) {
    local uint room[GROUP];
    uint carried = 0;
    for (int start = 0; start < blocks; start += GROUP) {
        const int i = start + get_local_id(0);
        uint total;
        const uint before = scan_group(i < blocks ? totals[i] : 0, room, &total);
        if (i < blocks)
            totals[i] = carried + before;
        carried += total;
    }
}

kernel void scan_fast(global const uint* x, global uint* sums, global const uint* totals, const int n) {
    local uint room[GROUP];
    const int end = min((int)(get_group_id(0) + 1) * BLOCK, n);
    uint carried = totals[get_group_id(0)];
    for (int start = get_group_id(0) * BLOCK; start < end; start += 4 * GROUP) {
        const int i = start + 4 * get_local_id(0);
        const uint4 four = load_four(x, i, n);
        uint4 within = four + (uint4)(0, four.xyz); // the same doubling, within the vector
        within += (uint4)(0, 0, within.xy);
        uint total;
        const uint before = scan_group(within.w, room, &total);
        store_four(carried + before + within - four, sums, i, n);
        carried += total;
    }
}
