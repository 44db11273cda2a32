// It is an element's index that is stored, and it should be the element.
kernel void reference(global const int* x, global int* kept, global uint* count, const int n) {
    *count = 0;
    for (int i = 0; i < n; i++)
        if (x[i] > 0)
            kept[(*count)++] = i;
}
