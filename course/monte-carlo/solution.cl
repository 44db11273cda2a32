// Moves the state on, and scrambles it into a number from 0 to just below 1.
float next_random(uint* state) {
    uint bits = *state += 0x9E3779B9u;
    bits = (bits ^ bits >> 16) * 0x85EBCA6Bu;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35u;
    return (bits >> 8) / 16777216.0f;
}

kernel void throw_darts(global int* hits, const int n, const int darts, const uint seed) {
    const int i = get_global_id(0);
    if (i >= n)
        return;
    uint state = seed + i; // a sequence of its own
    int count = 0;         // in a register, so that the loop touches no memory
    for (int dart = 0; dart < darts; dart++) {
        const float x = next_random(&state);
        const float y = next_random(&state);
        count += x * x + y * y < 1.0f;
    }
    hits[i] = count;
}
