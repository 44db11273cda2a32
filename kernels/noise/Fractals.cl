// Fractals add up octaves: copies of their input, each finer and fainter than the one before. The loop over the octaves
// is in evaluate(); the host has put each octave's lattice and amplitude in the table.
#pragma once

#include "Locate.cl"

INLINE void clear(floatN* sum, const Block* block) {
    EACH_ROW (r)
        sum[r] = 0.0f;
}

LOOP Table fbm_octave(floatN* sum, Table k, const Block* block, const floatN* n) {
    const float amplitude = number(k, 0);
    EACH_ROW (r)
        sum[r] += amplitude * n[r];
    return k + 1;
}

LOOP Table billow_octave(floatN* sum, Table k, const Block* block, const floatN* n) {
    const float amplitude = number(k, 0);
    EACH_ROW (r)
        sum[r] += amplitude * fabs(n[r]);
    return k + 1;
}

LOOP Table ridged_octave(floatN* sum, Table k, const Block* block, const floatN* n) {
    const float amplitude = number(k, 0);
    EACH_ROW (r)
        sum[r] += amplitude * (1.0f - fabs(n[r]));
    return k + 1;
}

// De Carpentier's Swiss turbulence is ridged noise in which each octave is pushed towards the ridges of those before
// it, and is fainter where they left a valley.
typedef struct {
    floatN height, amplitude;
    floatN uphill[DIMS], push[DIMS];
} Swiss;

LOOP void swiss_start(Swiss* state, const Block* block) {
    EACH_ROW (r) {
        state[r].height = 0.0f;
        state[r].amplitude = 1.0f;
        EACH_AXIS (a, DIMS)
            state[r].uphill[a] = state[r].push[a] = 0.0f;
    }
}

LOOP void swiss_warp(Offset* warp, const Block* block, const Swiss* state) {
    EACH_ROW (r)
        EACH_AXIS (a, AXES)
            warp[r].axis[a] = a < DIMS ? state[r].push[a % DIMS] : 0.0f;
}

LOOP Table swiss_octave(floatN* sum, Table k, const Block* block, const Slope* n, Swiss* state) {
    const float lacunarity = number(k, 0), persistence = number(k, 1), warp = number(k, 2), scale = number(k, 3);
    EACH_ROW (r) {
        Swiss* s = state + r;
        s->height += s->amplitude * (1.0f - fabs(n[r].value));
        EACH_AXIS (a, DIMS) {
            s->uphill[a] -= s->amplitude * n[r].value * n[r].along[a];
            s->push[a] = s->push[a] * lacunarity + warp * s->uphill[a];
        }
        s->amplitude *= persistence * lesser(1.0f, s->height);
        sum[r] = s->height * scale;
    }
    return k + 4;
}
