// Find two races. The lesson is lessons/find-race.md.
// GROUP is 128 and ROUNDS is 3. It is complete, and has two races.

kernel void smooth_rings(global const float* x, global float* smooth, global int* peaks) {
    local float ring[GROUP];
    local int above;
    const int me = get_local_id(0);
    ring[me] = x[get_global_id(0)];
    if (me == 0)
        above = 0;
    barrier(CLK_LOCAL_MEM_FENCE);

    for (int done = 0; done < ROUNDS; done++) {
        ring[me] = (ring[(me + GROUP - 1) % GROUP] + 2.0f * ring[me] + ring[(me + 1) % GROUP]) / 4.0f;
        barrier(CLK_LOCAL_MEM_FENCE);
    }

    smooth[get_global_id(0)] = ring[me];
    if (ring[me] > 0.5f)
        above++;
    barrier(CLK_LOCAL_MEM_FENCE);
    if (me == 0)
        peaks[get_group_id(0)] = above;
}
