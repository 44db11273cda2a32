// Perlin noise and value noise: a smooth blend of what the 2^DIMS corners of a cell predict. A Perlin corner has a
// random slope, and a value corner a random height.
//
// Blending along every axis but y first leaves a straight line in y for each lattice row. Down a strip those lines stay
// the same until the strip enters the next row, so most samples cost three multiply-adds and no hash at all.
#pragma once

#include "Hash.cl"

enum { LINEAR, COSINE, CUBIC, QUINTIC };

// Brings each dimension to the range [-1, 1]; see limited().
constant float PERLIN_GAIN[10] = {2.0f, 1.39f, 1.88f, 1.84f, 1.86f, 1.92f, 2.0f, 2.12f, 2.26f, 2.42f};

#define Y (DIMS > 1 ? 1 : 0) // the axis that is blended last

#if DIMS <= 4
#define UNROLL_CORNERS UNROLL
#else
#define UNROLL_CORNERS
#endif

INLINE floatN faded(const floatN t, const int fade) {
    if (fade == QUINTIC)
        return t * t * t * (t * (t * 6.0f - 15.0f) + 10.0f);
    if (fade == CUBIC)
        return t * t * (3.0f - 2.0f * t);
    if (fade == LINEAR)
        return t;
    const floatN u = t - 0.5f, s = u * u; // (1 - cos(pi t)) / 2, as a series about the middle
    return 0.5f + u * (1.5707963f +
                       s * (-2.5838564f + s * (1.2750820f + s * (-0.2996323f + s * (0.0410729f - s * 0.0035691f)))));
}

INLINE floatN fade_slope(const floatN t, const int fade) {
    const floatN hump = t * (1.0f - t), s = 0.25f - hump;
    if (fade == COSINE)
        return 1.5707963f +
               s * (-7.7515692f + s * (6.3754101f + s * (-2.0974259f + s * (0.3696565f - s * 0.0390261f))));
    return fade == QUINTIC ? 30.0f * hump * hump : fade == CUBIC ? 6.0f * hump : (floatN)(1.0f);
}

// A place in the form that its corners need.
typedef struct {
    uintN key[DIMS];
    floatN frac[DIMS], weight[DIMS];
} InCell;

INLINE InCell in_cell(const Place* place, const int fade) {
    InCell at;
    EACH_AXIS (a, DIMS) {
        at.key[a] = place->axis[a].cell * AXIS_PRIME[a];
        at.frac[a] = place->axis[a].frac;
        at.weight[a] = faded(at.frac[a], fade);
    }
    return at;
}

// level + slope x (y - the lattice row's y)
typedef struct {
    floatN level, slope;
} RowLine;

INLINE RowLine lattice_row(const InCell* at, const uintN rowKey, const bool perlin) {
    RowLine line = {-0.0f, -0.0f};
    UNROLL_CORNERS
    for (int corner = 0; corner < 1 << (DIMS - 1); corner++) {
        // The corner's bits say which side it is on, along each axis but y.
#define SIDE(a) (corner >> ((a) == 0 ? 0 : (a)-1) & 1)
        uintN key = rowKey;
        floatN weight = 1.0f;
        EACH_AXIS (a, DIMS) {
            if (a != Y) {
                key ^= at->key[a] + SIDE(a) * AXIS_PRIME[a];
                weight *= SIDE(a) ? at->weight[a] : 1.0f - at->weight[a];
            }
        }
        if (!perlin) {
            line.level += weight * random_value(key, 0);
            continue;
        }
        floatN gradient[DIMS], prediction = -0.0f;
        gradient_at(gradient, key);
        EACH_AXIS (a, DIMS)
            if (a != Y)
                prediction += gradient[a] * (at->frac[a] - (float)SIDE(a));
        line.level += weight * prediction;
        line.slope += weight * gradient[Y];
    }
    return line;
}

INLINE float lattice_gain(const bool perlin) {
    return perlin ? PERLIN_GAIN[DIMS - 1] * GRADIENT_UNIT : 0.9999995f * RANDOM_UNIT; // rounding must not pass 1
}

INLINE void lattice_places(floatN* out, const Place* places, const Block* block, const int fade, const bool perlin) {
    EACH_ROW (r) {
        const InCell at = in_cell(places + r, fade);
        const RowLine above = lattice_row(&at, at.key[Y], perlin);
        const RowLine below = lattice_row(&at, at.key[Y] + AXIS_PRIME[Y], perlin);
        const floatN top = perlin ? above.level + above.slope * at.frac[Y] : above.level;
        const floatN bottom = perlin ? below.level + below.slope * (at.frac[Y] - 1.0f) : below.level;
        const floatN value = (top + (bottom - top) * at.weight[Y]) * lattice_gain(perlin);
        out[r] = perlin ? limited(value) : value;
    }
}

INLINE floatN between_rows(const RowLine above, const RowLine change, const float y, const float weight,
                           const bool perlin) {
    return perlin ? limited(above.level + above.slope * y + weight * (change.level + change.slope * y))
                  : above.level + weight * change.level;
}

#define RUN 8 // rows

INLINE Table lattice_strip(floatN* out, Table k, const Block* block, const int fade, const bool perlin) {
    Strip strip;
    k = locate_strip(&strip, k, block);
    const InCell at = in_cell(&strip.fixed, fade);
    RowFloats weights;
    UNROLL
    for (int v = 0; v < ROW_VECTORS; v++)
        weights.vectors[v] = faded(strip.y.frac.vectors[v], fade);

    RowLine above = {0.0f, 0.0f}, below = above, change = above;
    uint known = strip.y.cell.row[0] - 2; // the lattice row that `above` belongs to
    EACH_ROW (r) {
        const uint cell = strip.y.cell.row[r];
        if (cell != known) {
            for (uint side = cell == known + 1; side < 2; side++) { // one step down keeps one of the two rows
                above = below;
                below = lattice_row(&at, (cell + side) * AXIS_PRIME[Y], perlin);
                below.level *= lattice_gain(perlin);
                below.slope *= lattice_gain(perlin);
            }
            change.level = (perlin ? below.level - below.slope : below.level) - above.level;
            change.slope = below.slope - above.slope;
            known = cell;
        }
        // Where the cell goes on for a while, a straight run of rows saves the test and the loop's own work.
        if (LANES > 1 && r + RUN <= ROWS && strip.y.cell.row[r + RUN - 1] == cell) {
            UNROLL
            for (int i = 0; i < RUN; i++)
                out[r + i] = between_rows(above, change, strip.y.frac.row[r + i], weights.row[r + i], perlin);
            r += RUN - 1;
        } else {
            out[r] = between_rows(above, change, strip.y.frac.row[r], weights.row[r], perlin);
        }
    }
    return k;
}

// The sum of weight x prediction over the corners, and its derivative by the product rule.
INLINE void lattice_slopes(Slope* out, const Place* places, const Block* block, const int fade, const bool perlin) {
    EACH_ROW (r) {
        const InCell at = in_cell(places + r, fade);
        Slope sum = {0.0f};
        for (int corner = 0; corner < 1 << DIMS; corner++) {
            uintN key = 0;
            floatN sideWeight[DIMS], gradient[DIMS], weight = 1.0f;
            EACH_AXIS (a, DIMS) {
                key ^= at.key[a] + (corner >> a & 1) * AXIS_PRIME[a];
                sideWeight[a] = corner >> a & 1 ? at.weight[a] : 1.0f - at.weight[a];
                weight *= sideWeight[a];
            }
            gradient_at(gradient, key);
            floatN prediction = perlin ? 0.0f : random_value(key, 0);
            EACH_AXIS (a, perlin ? DIMS : 0)
                prediction += gradient[a] * (at.frac[a] - (float)(corner >> a & 1));
            sum.value += weight * prediction;
            EACH_AXIS (a, DIMS) {
                floatN weightSlope = fade_slope(at.frac[a], fade) * (corner >> a & 1 ? 1.0f : -1.0f);
                EACH_AXIS (other, DIMS)
                    weightSlope *= other == a ? 1.0f : sideWeight[other];
                sum.along[a] += weightSlope * prediction + (perlin ? weight * gradient[a] : 0.0f);
            }
        }
        if (perlin) {
            out[r] = scaled_and_limited(sum, lattice_gain(true), 1.0f);
        } else {
            out[r].value = sum.value * lattice_gain(false);
            EACH_AXIS (a, DIMS)
                out[r].along[a] = sum.along[a] * lattice_gain(false);
        }
    }
}

LOOP void perlin_places(floatN* out, const Place* places, const Block* block, const int fade) {
    lattice_places(out, places, block, fade, true);
}

LOOP void value_places(floatN* out, const Place* places, const Block* block, const int fade) {
    lattice_places(out, places, block, fade, false);
}

LOOP Table perlin_strip(floatN* out, Table k, const Block* block, const int fade) {
    return lattice_strip(out, k, block, fade, true);
}

LOOP Table value_strip(floatN* out, Table k, const Block* block, const int fade) {
    return lattice_strip(out, k, block, fade, false);
}

LOOP void perlin_slopes(Slope* out, const Place* places, const Block* block, const int fade) {
    lattice_slopes(out, places, block, fade, true);
}

LOOP void value_slopes(Slope* out, const Place* places, const Block* block, const int fade) {
    lattice_slopes(out, places, block, fade, false);
}
