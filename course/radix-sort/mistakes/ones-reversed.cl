// The keys with a 1 are stored from the end backwards, which undoes the earlier passes. They must keep their order.
kernel void reference(global uint* keys, global uint* spare, const int n, const int bits) {
    for (int pass = 0; pass < bits; pass++) {
        int place = 0;
        for (int ones = 0; ones < 2; ones++)
            for (int i = 0; i < n; i++)
                if ((keys[ones ? n - 1 - i : i] >> pass & 1) == ones)
                    spare[place++] = keys[ones ? n - 1 - i : i];
        for (int i = 0; i < n; i++)
            keys[i] = spare[i];
    }
}
