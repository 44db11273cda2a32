// All work-items start from the same state, so all throw the same darts.
float next_random(uint* state) {
    uint bits = *state += 0x9E3779B9u;
    bits = (bits ^ bits >> 16) * 0x85EBCA6Bu;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35u;
    return (bits >> 8) / 16777216.0f;
}

kernel void reference(global int* hits, const int n, const int darts, const uint seed) {
    for (int i = 0; i < n; i++) {
        uint state = seed;
        hits[i] = 0;
        for (int dart = 0; dart < darts; dart++) {
            const float x = next_random(&state);
            const float y = next_random(&state);
            hits[i] += x * x + y * y < 1.0f;
        }
    }
}
