// The keys with a 1 come first, so the order is falling.
kernel void reference(global uint* keys, global uint* spare, const int n, const int bits) {
    for (int pass = 0; pass < bits; pass++) {
        int place = 0;
        for (int ones = 0; ones < 2; ones++)
            for (int i = 0; i < n; i++)
                if ((keys[i] >> pass & 1) != ones)
                    spare[place++] = keys[i];
        for (int i = 0; i < n; i++)
            keys[i] = spare[i];
    }
}
