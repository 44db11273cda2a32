// The digit moves up by one bit in each pass, and should move by eight.
kernel void reference(global uint* keys, global uint* spare, const int n, const int bits) {
    for (int pass = 0; 8 * pass < bits; pass++) {
        int next[DIGITS + 1] = {0};
        for (int i = 0; i < n; i++)
            next[(keys[i] >> pass) % DIGITS + 1]++;
        for (int digit = 1; digit < DIGITS; digit++)
            next[digit] += next[digit - 1];
        for (int i = 0; i < n; i++)
            spare[next[(keys[i] >> pass) % DIGITS]++] = keys[i];
        for (int i = 0; i < n; i++)
            keys[i] = spare[i];
    }
}
