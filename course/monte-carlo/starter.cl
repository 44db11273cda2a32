// Random numbers, and pi. The lesson is lessons/monte-carlo.md.

// Moves the state on, and scrambles it into a number from 0 to just below 1.
float next_random(uint* state) {
    uint bits = *state += 0x9E3779B9u;
    bits = (bits ^ bits >> 16) * 0x85EBCA6Bu;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35u;
    return (bits >> 8) / 16777216.0f;
}

kernel void throw_darts(global int* hits, const int n, const int darts, const uint seed) {
    // GAP: throw this work-item's darts, and store how many hit.
}
