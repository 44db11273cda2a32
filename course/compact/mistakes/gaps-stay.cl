// A kept element is stored at its old index, so the gaps stay.
kernel void reference(global const int* x, global int* kept, global uint* count, const int n) {
    *count = 0;
    for (int i = 0; i < n; i++)
        if (x[i] > 0) {
            kept[i] = x[i];
            ++*count;
        }
}
