// Every work-item adds the group's sum to the total, and only one should.
kernel void reference(global const uint* x, global uint* total, const int n) {
    for (int i = 0; i < n; i++)
        *total += GROUP * x[i];
}
