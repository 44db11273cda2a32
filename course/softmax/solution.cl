// The largest or the sum of the group's values, for every work-item. All must call it.
float reduce_group(const float value, const bool wantsLargest, local float* room) {
    const int me = get_local_id(0);
    room[me] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int left = GROUP / 2; left > 0; left /= 2) {
        if (me < left)
            room[me] = wantsLargest ? fmax(room[me], room[me + left]) : room[me] + room[me + left];
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    const float result = room[0];
    barrier(CLK_LOCAL_MEM_FENCE); // all have read it, before the next call writes there
    return result;
}

kernel void softmax(global const float* scores, global float* shares, const int rows, const int columns) {
    local float room[GROUP];
    const int start = get_group_id(0) * columns;
    const int first = start + get_local_id(0);
    const int end = start + columns;

    float largest = -INFINITY;
    for (int i = first; i < end; i += GROUP)
        largest = fmax(largest, scores[i]);
    largest = reduce_group(largest, true, room);

    float sum = 0.0f;
    for (int i = first; i < end; i += GROUP)
        sum += exp(scores[i] - largest);
    sum = reduce_group(sum, false, room);

    for (int i = first; i < end; i += GROUP)
        shares[i] = exp(scores[i] - largest) / sum;
}
