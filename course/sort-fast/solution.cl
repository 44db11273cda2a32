uint digit_of(const uint key, const int pass) {
    return key >> 8 * pass & (DIGITS - 1);
}

kernel void count_digits(global const uint* keys, global uint* counts, const int n, const int pass) {
    local uint own[DIGITS];
    const int me = get_local_id(0);
    const int start = get_group_id(0) * BLOCK;
    const int end = min(start + BLOCK, n);
    for (int digit = me; digit < DIGITS; digit += GROUP)
        own[digit] = 0;
    barrier(CLK_LOCAL_MEM_FENCE);

    for (int i = start + me; i < end; i += GROUP)
        if (GROUP == 1) // alone, it is spared the atomic
            own[digit_of(keys[i], pass)]++;
        else
            atomic_inc(&own[digit_of(keys[i], pass)]);
    barrier(CLK_LOCAL_MEM_FENCE);

    for (int digit = me; digit < DIGITS; digit += GROUP)
        counts[get_group_id(0) * DIGITS + digit] = own[digit];
}

kernel void scan_digits(global uint* counts, global uint* starts, const int blocks) {
    local uint totals[DIGITS];
    const int digit = get_local_id(0);
    uint sum = 0;
    for (int block = 0; block < blocks; block++) {
        const uint count = counts[block * DIGITS + digit];
        counts[block * DIGITS + digit] = sum;
        sum += count;
    }
    totals[digit] = sum;
    barrier(CLK_LOCAL_MEM_FENCE);

    uint smaller = 0; // this happens once in a pass, so a loop will do
    for (int other = 0; other < digit; other++)
        smaller += totals[other];
    starts[digit] = smaller;
}

kernel void place_keys(global const uint* keys, global uint* spare, global const uint* counts,
                       global const uint* starts, const int n, const int pass) {
    local uint next[DIGITS]; // the first free place for each digit
    const int me = get_local_id(0);
    const int start = get_group_id(0) * BLOCK;
    const int end = min(start + BLOCK, n);
    for (int digit = me; digit < DIGITS; digit += GROUP)
        next[digit] = starts[digit] + counts[get_group_id(0) * DIGITS + digit];

#if GROUP == 1
    for (int i = start; i < end; i++) {
        const uint key = keys[i];
        spare[next[digit_of(key, pass)]++] = key;
    }
#else
    local uint holders[GROUP / 32][DIGITS]; // for each digit, a bit for each work-item that holds it
    for (int i = me; i < GROUP / 32 * DIGITS; i += GROUP)
        holders[i / DIGITS][i % DIGITS] = 0;
    const uint myBit = 1u << me % 32;

    for (int stretch = start; stretch < end; stretch += GROUP) {
        const bool hasKey = stretch + me < end;
        const uint key = hasKey ? keys[stretch + me] : 0;
        const uint digit = digit_of(key, pass);
        barrier(CLK_LOCAL_MEM_FENCE);
        if (hasKey)
            atomic_or(&holders[me / 32][digit], myBit);
        barrier(CLK_LOCAL_MEM_FENCE);

        uint rank = popcount(holders[me / 32][digit] & (myBit - 1));
        for (int word = 0; word < me / 32; word++)
            rank += popcount(holders[word][digit]);
        if (hasKey)
            spare[next[digit] + rank] = key;
        barrier(CLK_LOCAL_MEM_FENCE);

        if (hasKey) {
            atomic_inc(&next[digit]);
            atomic_and(&holders[me / 32][digit], ~myBit);
        }
    }
#endif
}
