// The function of Ken Perlin's "Improving Noise" (2002), for comparing with published values. It repeats every 256
// cells, and its table look-ups go one lane at a time, so `perlin` is the one to use.
#pragma once

#include "Locate.cl"

constant uchar PERMUTATION[256] = {
#include "Permutation.h"
};

static float reference_noise(const FloatLanes* cell, const FloatLanes* frac, const int lane) {
    float sum = 0.0f;
    for (uint corner = 0; corner < 8; corner++) {
        uint h = 0;
        float d[3], weight = 1.0f;
        EACH_AXIS (a, 3) {
            const uint side = corner >> a & 1;
            h = PERMUTATION[(h + (uint)cell[a].lane[lane] + side) % 256];
            d[a] = frac[a].lane[lane] - (float)side;
            const float t = fabs(d[a]);
            weight *= 1.0f - t * t * t * (t * (t * 6.0f - 15.0f) + 10.0f);
        }
        // The low two bits are signs, and the next two pick the two axes of an edge of the cube.
        h %= 16;
        const float u = h < 8 ? d[0] : d[1], v = h < 4 ? d[1] : h == 12 || h == 14 ? d[0] : d[2];
        sum += weight * ((h & 1 ? -u : u) + (h & 2 ? -v : v));
    }
    return clamp(sum, -1.0f, 1.0f);
}

LOOP void perlin2002_places(floatN* out, const Place* places, const Block* block) {
    EACH_ROW (r) {
        FloatLanes cell[3], frac[3], values;
        EACH_AXIS (a, 3) {
            cell[a].all = to_floatN(places[r].axis[a].cell % 256);
            frac[a].all = places[r].axis[a].frac;
        }
        for (int lane = 0; lane < LANES; lane++)
            values.lane[lane] = reference_noise(cell, frac, lane);
        out[r] = values.all;
    }
}
