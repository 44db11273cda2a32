// White noise, the regular patterns, and the coordinates themselves.
#pragma once

#include "Hash.cl"

// The host has made the cells tiny. Two rounds, because here no blend hides what one round leaves of the lattice.
LOOP void white_places(floatN* out, const Place* places, const Block* block) {
    EACH_ROW (r) {
        uintN key = 0;
        EACH_AXIS (a, DIMS)
            key ^= key_along(places + r, a, 0);
        out[r] = random_value(key ^ (hash(key, 0) >> 15), 1) * RANDOM_UNIT;
    }
}

INLINE floatN coordinate(const Place* place, const int a) {
    return a < AXES ? to_floatN(as_intN(place->axis[a % AXES].cell)) + place->axis[a % AXES].frac : 0.0f;
}

LOOP void coordinate_places(floatN* out, const Place* places, const Block* block, const int a) {
    EACH_ROW (r)
        out[r] = coordinate(places + r, a);
}

#if AXES >= 3
LOOP void checkerboard_places(floatN* out, const Place* places, const Block* block) {
    EACH_ROW (r) {
        uintN parity = 0;
        EACH_AXIS (a, 3) // a sample on a border belongs to the cell that starts there
            parity += places[r].axis[a].frac < 1.0f ? places[r].axis[a].cell : places[r].axis[a].cell + 1;
        out[r] = parity % 2 == 0 ? (floatN)(1.0f) : -1.0f;
    }
}

// 1 at every whole distance, and -1 halfway between.
INLINE floatN shells(const floatN x, const floatN y, const floatN z) {
    const floatN distance = sqrt(x * x + y * y + z * z);
    return 4.0f * fabs(distance - floor(distance) - 0.5f) - 1.0f;
}

LOOP void cylinders_places(floatN* out, const Place* places, const Block* block) {
    EACH_ROW (r)
        out[r] = shells(coordinate(places + r, 0), 0.0f, coordinate(places + r, 2));
}

LOOP void spheres_places(floatN* out, const Place* places, const Block* block) {
    EACH_ROW (r)
        out[r] = shells(coordinate(places + r, 0), coordinate(places + r, 1), coordinate(places + r, 2));
}
#endif
