// The function of Ken Perlin's "Improving Noise" (2002), for comparing with published values. It repeats every 256
// cells, and its table look-ups go one lane at a time, so `perlin` is the one to use.
#pragma once

#include "Locate.cl"

constant uchar PERMUTATION[256] = {
#include "Permutation.h"
};

static float reference_noise(const uint3 cell, const float3 frac) {
    const float3 weight = frac * frac * frac * (frac * (frac * 6.0f - 15.0f) + 10.0f);
    float sum = 0.0f;
    for (uint corner = 0; corner < 8; corner++) {
        const uint3 side = (uint3)(corner & 1, corner >> 1 & 1, corner >> 2);
        const uint3 at = cell + side;
        const uint h = PERMUTATION[(PERMUTATION[(PERMUTATION[at.x % 256] + at.y) % 256] + at.z) % 256] % 16;

        // The low two bits are signs, and the rest pick the two axes of an edge of the cube.
        const float3 d = frac - convert_float3(side);
        const float2 pair = h < 4 ? d.xy : h < 8 ? d.xz : h == 12 || h == 14 ? d.yx : d.yz;
        const float3 share = side != 0 ? weight : 1.0f - weight;
        sum += share.x * share.y * share.z * ((h & 1 ? -pair.x : pair.x) + (h & 2 ? -pair.y : pair.y));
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
        for (int i = 0; i < LANES; i++)
            values.lane[i] = reference_noise(convert_uint3((float3)(cell[0].lane[i], cell[1].lane[i], cell[2].lane[i])),
                                             (float3)(frac[0].lane[i], frac[1].lane[i], frac[2].lane[i]));
        out[r] = values.all;
    }
}
