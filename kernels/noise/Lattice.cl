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
    uintN key[DIMS][2];
    floatN frac[DIMS], weight[DIMS];
} InCell;

INLINE InCell in_cell(const Place* place, const int fade) {
    InCell at;
    EACH_AXIS (a, DIMS) {
        REPEAT (side, 2)
            at.key[a][side] = key_along(place, a, side);
        at.frac[a] = place->axis[a].frac;
        at.weight[a] = faded(at.frac[a], fade);
    }
    return at;
}

// level + slope x (y - the lattice row's y)
typedef struct {
    floatN level, slope;
} RowLine;

INLINE RowLine lattice_row(const InCell* at, const uintN rowKey, const float gain, const bool perlin) {
    RowLine line = {-0.0f, -0.0f};
    UNROLL_CORNERS
    for (int corner = 0; corner < 1 << (DIMS - 1); corner++) {
        // The corner's bits say which side it is on, along each axis but y.
#define SIDE(a) (corner >> ((a) == 0 ? 0 : (a)-1) & 1)
        uintN key = rowKey;
        floatN weight = gain;
        EACH_AXIS (a, DIMS) {
            if (a != Y) {
                key ^= SIDE(a) ? at->key[a][1] : at->key[a][0];
                weight *= SIDE(a) ? at->weight[a] : 1.0f - at->weight[a];
            }
        }
        if (!perlin) {
            line.level += weight * random_value(key, 0);
            continue;
        }
        floatN gradient[DIMS];
        gradient_at(gradient, key);
        EACH_AXIS (a, DIMS)
            if (a != Y)
                line.level += (weight * (at->frac[a] - (float)SIDE(a))) * gradient[a];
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
        const RowLine above = lattice_row(&at, at.key[Y][0], lattice_gain(perlin), perlin);
        const RowLine below = lattice_row(&at, at.key[Y][1], lattice_gain(perlin), perlin);
        const floatN top = perlin ? above.level + above.slope * at.frac[Y] : above.level;
        const floatN bottom = perlin ? below.level + below.slope * (at.frac[Y] - 1.0f) : below.level;
        const floatN value = top + (bottom - top) * at.weight[Y];
        out[r] = perlin ? limited(value) : value;
    }
}

// The lines of the lattice rows above and below a run of samples, as the first and the way to the second.
typedef struct {
    RowLine above, change;
    float amplitude;
} Band;

// `adds` is for an octave of fbm. Its amplitude is already in the lines, unless limited() comes between.
INLINE void fill_row(floatN* out, const size_t r, const Band* band, const StripRows* rows, const bool perlin,
                     const bool adds) {
    const float y = rows->y.frac.row[r], weight = rows->weight.row[r];
    const floatN value =
        perlin ? band->above.level + band->above.slope * y + weight * (band->change.level + band->change.slope * y)
               : band->above.level + weight * band->change.level;
    if (perlin && DIMS >= 3)
        out[r] = adds ? out[r] + band->amplitude * limited(value) : limited(value);
    else
        out[r] = adds ? out[r] + value : value;
}

INLINE Table lattice_strip(floatN* out, Table k, const Block* block, const int fade, const bool perlin,
                           const bool adds) {
    Strip strip;
    k = locate_strip(&strip, k, block);
    StripRows* rows = strip.rows;
    if (strip.hasNewRows) {
        REPEAT (v, ROW_VECTORS)
            rows->weight.vectors[v] = faded(rows->y.frac.vectors[v], fade);
        for (int r = block->rows - 1, end = r + 1; TILE_BLOCKS > 1 && r >= 0; r--) {
            end = rows->y.cell.row[r] == rows->y.cell.row[end - 1] ? end : r + 1;
            rows->end[r] = end;
        }
    }
    const InCell at = in_cell(&strip.fixed, fade);
    Band band = {{0.0f, 0.0f}, {0.0f, 0.0f}, adds ? number(k, 0) : 1.0f};
    const float gain = lattice_gain(perlin) * (perlin && DIMS >= 3 ? 1.0f : band.amplitude);

    RowLine below = band.above;
    uint known = rows->y.cell.row[0] - 2; // the lattice row that `above` belongs to
    EACH_ROW (r) {
        const uint cell = rows->y.cell.row[r];
        if (TILE_BLOCKS > 1 || cell != known) {
            for (uint side = cell == known + 1; side < 2; side++) { // one step down keeps one of the two rows
                band.above = below;
                below = lattice_row(&at, (cell + side) * AXIS_PRIME[Y], gain, perlin);
            }
            band.change.level = (perlin ? below.level - below.slope : below.level) - band.above.level;
            band.change.slope = below.slope - band.above.slope;
            known = cell;
        }
#if TILE_BLOCKS > 1 // all the rows in this cell at once
        const size_t end = rows->end[r];
        size_t row = r;
#pragma unroll 1
        for (; row + 4 <= end; row += 4)
            REPEAT (i, 4)
                fill_row(out, row + i, &band, rows, perlin, adds);
        REPEAT (i, 3)
            if (row + i < end)
                fill_row(out, row + i, &band, rows, perlin, adds);
        r = end - 1;
#else
        fill_row(out, r, &band, rows, perlin, adds);
#endif
    }
    return k + adds;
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
                key ^= corner >> a & 1 ? at.key[a][1] : at.key[a][0];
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

#if DIMS == 2
// The textbook's form, which is the shortest here. In two loops, since a CPU can overlap the turns only of a short one.
LOOP void perlin_places(floatN* out, const Place* places, const Block* block, const int fade) {
    uintN bits[ROWS][4];
    EACH_ROW (r)
        REPEAT (corner, 4)
            bits[r][corner] = hash(key_along(places + r, 0, corner % 2) ^ key_along(places + r, 1, corner / 2), 0);
    const float width = lattice_gain(true) * SINE_CUBIC, height = lattice_gain(true);
    EACH_ROW (r) {
        const floatN x = places[r].axis[0].frac, y = places[r].axis[1].frac, dx = x * width, dy = y * height;
        floatN sides[2];
        REPEAT (side, 2) {
            const floatN down = side == 0 ? dy : dy - height;
            const floatN left = gradient_along(bits[r][2 * side], dx, down),
                         right = gradient_along(bits[r][2 * side + 1], dx - width, down);
            sides[side] = left + (right - left) * faded(x, fade);
        }
        out[r] = sides[0] + (sides[1] - sides[0]) * faded(y, fade);
    }
}
#else
LOOP void perlin_places(floatN* out, const Place* places, const Block* block, const int fade) {
    lattice_places(out, places, block, fade, true);
}
#endif

LOOP void value_places(floatN* out, const Place* places, const Block* block, const int fade) {
    lattice_places(out, places, block, fade, false);
}

LOOP Table perlin_strip(floatN* UNSHARED out, Table k, const Block* block, const int fade) {
    return lattice_strip(out, k, block, fade, true, false);
}

LOOP Table value_strip(floatN* UNSHARED out, Table k, const Block* block, const int fade) {
    return lattice_strip(out, k, block, fade, false, false);
}

LOOP Table add_perlin_strip(floatN* UNSHARED sum, Table k, const Block* block, const int fade) {
    return lattice_strip(sum, k, block, fade, true, true);
}

LOOP Table add_value_strip(floatN* UNSHARED sum, Table k, const Block* block, const int fade) {
    return lattice_strip(sum, k, block, fade, false, true);
}

LOOP void perlin_slopes(Slope* out, const Place* places, const Block* block, const int fade) {
    lattice_slopes(out, places, block, fade, true);
}

LOOP void value_slopes(Slope* out, const Place* places, const Block* block, const int fade) {
    lattice_slopes(out, places, block, fade, false);
}
