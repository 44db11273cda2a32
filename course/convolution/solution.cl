kernel void convolve(global const float* signal, constant float* weights, global float* out, const int n) {
    local float part[GROUP + 2 * RADIUS];
    const int me = get_local_id(0);
    const int start = get_group_id(0) * GROUP;

    for (int j = me; j < GROUP + 2 * RADIUS; j += GROUP) { // the first few work-items go round twice
        const int at = start - RADIUS + j;
        part[j] = at >= 0 && at < n ? signal[at] : 0.0f;
    }
    barrier(CLK_LOCAL_MEM_FENCE);

    float sum = 0.0f;
    for (int j = 0; j <= 2 * RADIUS; j++)
        sum += weights[j] * part[me + j];
    if (start + me < n)
        out[start + me] = sum;
}
