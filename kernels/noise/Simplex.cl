// Simplex noise: each point of a simplex lattice adds a round bump, (reach^2 - d^2)^3 x (gradient . d).
//
// In two and three dimensions that lattice (triangles; body-centred cubes) can stand square to the axes. The host
// scales it so that its points are exactly those whose coordinates are all even or all odd. Then they lie in rows, and
// a strip can keep a row's gradients as Lattice.cl does. In four dimensions the host skews the lattice in the classic
// way.
#pragma once

#include "Hash.cl"

constant float SIMPLEX_GAIN[4] = {2.37f, 2.86f, 0.292f, 47.7f};
constant float SIMPLEX_STRETCH[4] = {1.41421356f, 1.41421356f, 2.0f, 1.0f}; // units of d in one unit of the input

#define REACH_SQUARED (DIMS == 3 ? 2.0f : DIMS == 4 ? 0.5f : 1.0f)
#define CELL_WIDTH(a) (DIMS == 2 && (a) == 0 ? 0.57735027f : 1.0f) // makes the triangles equilateral

// A lattice point as seen from a sample: each axis's part of its key, and the way from it to the sample.
typedef struct {
    uintN key[DIMS];
    floatN d[DIMS];
} Corner;

// Puts a corner that many cells from the sample's own, along one axis.
INLINE void step_to(Corner* corner, const Place* place, const int a, const intN steps) {
    corner->key[a] = key_at(place, a, steps);
    corner->d[a] = place->axis[a].frac - to_floatN(steps);
}

// reach^2 - d^2
INLINE floatN room_at(const Corner* corner) {
    floatN room = REACH_SQUARED;
    EACH_AXIS (a, DIMS)
        room -= corner->d[a] * corner->d[a];
    return room;
}

INLINE void add_bump_with(Slope* sum, const Corner* corner, floatN room, const bool withSlope) {
    uintN key = 0;
    floatN gradient[DIMS], prediction = -0.0f;
    EACH_AXIS (a, DIMS)
        key ^= corner->key[a];
    gradient_at(gradient, key);
    EACH_AXIS (a, DIMS)
        prediction += gradient[a] * corner->d[a];
    room = greater(-0.0f, room); // with +0, Intel's compiler makes two instructions of it
    sum->value += (room * room) * (room * prediction);
    EACH_AXIS (a, withSlope ? DIMS : 0)
        sum->along[a] += room * room * (room * gradient[a] - 6.0f * prediction * corner->d[a]);
}

INLINE void add_bump(Slope* sum, const Corner* corner, const bool withSlope) {
    add_bump_with(sum, corner, room_at(corner), withSlope);
}

#if DIMS == 2
// Two opposite corners of the sample's cell are lattice points. The third of its triangle is one cell beyond that
// diagonal, in the row of the corner that is farther away.
INLINE void add_bumps(Slope* sum, const Place* place, const bool withSlope) {
    const floatN x = place->axis[0].frac, y = place->axis[1].frac, dx = x * CELL_WIDTH(0);
    const intN leftRow = as_intN(place->axis[0].cell ^ place->axis[1].cell) & 1;
    const uintN otherRow = key_along(place, 1, 0) ^ key_along(place, 1, 1); // takes either row's key to the other's
    const Corner left = {{key_along(place, 0, 0), key_at(place, 1, leftRow)}, {dx, y - to_floatN(leftRow)}};
    const Corner right = {{key_along(place, 0, 1), left.key[1] ^ otherRow},
                          {dx - CELL_WIDTH(0), y - 1.0f + to_floatN(leftRow)}};
    const intN ahead = x > fabs(left.d[1]);
    const intN steps = ahead ? (intN)(2) : -1;
    const Corner third = {{key_at(place, 0, steps), ahead ? left.key[1] : right.key[1]},
                          {dx - to_floatN(steps) * CELL_WIDTH(0), ahead ? left.d[1] : right.d[1]}};
    add_bump(sum, &left, withSlope);
    add_bump(sum, &right, withSlope);
    add_bump(sum, &third, withSlope);
}
#elif DIMS <= 3
// Two opposite corners of the sample's cell are lattice points, one even and one odd. The only other even point that
// can be within reach lies beyond the odd corner, along the axis on which the sample is farthest from the even one; and
// the other way round. On a tie this crosses two axes at once, which does no harm: then that point is out of reach.
INLINE void add_bumps(Slope* sum, const Place* place, const bool withSlope) {
    Corner corners[2]; // even and odd
    intN toEven[DIMS];
    uintN keyAcross[DIMS];
    EACH_AXIS (a, DIMS) {
        toEven[a] = as_intN(place->axis[a].cell) & 1;
        REPEAT (odd, 2)
            step_to(corners + odd, place, a, toEven[a] ^ odd);
        keyAcross[a] = 2 * (corners[1].key[a] - corners[0].key[a]);
    }
    REPEAT (odd, 2) {
        Corner corner = corners[odd];
        const floatN room = room_at(&corner);
        add_bump_with(sum, &corner, room, withSlope);
        if (DIMS == 1)
            continue;
        floatN most = fabs(corner.d[0]);
        EACH_AXIS (a, DIMS - 1)
            most = greater(fabs(corner.d[a + 1]), most);
        EACH_AXIS (a, DIMS) {
            const intN stays = fabs(corner.d[a]) < most;
#if REPEATS
            const intN steps = toEven[a] ^ odd;
            step_to(&corner, place, a, stays ? steps : 2 - 3 * steps);
#else // keys grow by the same amount from cell to cell
            const uintN keys = stays ? 0 : keyAcross[a];
            const floatN cells = stays ? 0.0f : 2.0f - 4.0f * to_floatN(toEven[a]);
            corner.key[a] += odd ? -keys : keys;
            corner.d[a] -= odd ? -cells : cells;
#endif
        }
        add_bump_with(sum, &corner, room - 4.0f + 4.0f * most, withSlope);
    }
}
#else
// The simplex around a sample is the path from its cell's first corner to its last that takes the axes in the order of
// the sample's fractions, largest first.
INLINE void add_bumps(Slope* sum, const Place* place, const bool withSlope) {
    const float unskew = 0.13819660f; // (5 - sqrt(5)) / 20
    floatN total = 0.0f, rank[4] = {0.0f, 0.0f, 0.0f, 0.0f};
    EACH_AXIS (a, 4) {
        total += place->axis[a].frac;
        EACH_AXIS (other, 4) {
            if (other < a) {
                const floatN larger = place->axis[a].frac > place->axis[other].frac ? (floatN)(1.0f) : 0.0f;
                rank[a] += larger;
                rank[other] += 1.0f - larger;
            }
        }
    }
    UNROLL
    for (int step = 0; step <= 4; step++) {
        Corner corner;
        EACH_AXIS (a, 4) {
            const intN taken = rank[a] >= (float)(4 - step);

            const floatN d = place->axis[a].frac - (total - (float)step) * unskew;
            corner.key[a] = taken ? key_along(place, a, 1) : key_along(place, a, 0);
            corner.d[a] = taken ? d - 1.0f : d;
        }
        add_bump(sum, &corner, withSlope);
    }
}
#endif

LOOP void simplex_places(floatN* out, const Place* places, const Block* block) {
    EACH_ROW (r) {
        Slope sum = {-0.0f};
        add_bumps(&sum, places + r, false);
        out[r] = limited(sum.value * (SIMPLEX_GAIN[DIMS - 1] * GRADIENT_UNIT));
    }
}

LOOP void simplex_slopes(Slope* out, const Place* places, const Block* block) {
    EACH_ROW (r) {
        Slope sum = {0.0f};
        add_bumps(&sum, places + r, true);
        out[r] = scaled_and_limited(sum, SIMPLEX_GAIN[DIMS - 1] * GRADIENT_UNIT, SIMPLEX_STRETCH[DIMS - 1]);
    }
}

#if DIMS == 2 || DIMS == 3
// Of a row's even points, or its odd ones, only two can be within reach: the nearest, and its neighbour along the axis
// on which the sample is farthest from it. In 2D that is always x.
INLINE void nearest_two(Corner* nearest, Corner* second, const Place* place, const uint parity) {
    floatN farthest = -0.0f;
    EACH_AXIS (a, DIMS) {
        const Coordinate c = place->axis[a];
        const intN ahead = (c.cell & 1) != parity;
        nearest->key[a] = ahead ? key_along(place, a, 1) : key_along(place, a, 0);
        nearest->d[a] = (ahead ? c.frac - 1.0f : c.frac) * CELL_WIDTH(a);
        second->key[a] = ahead ? key_along(place, a, -1) : key_along(place, a, 2);
        second->d[a] = (ahead ? c.frac + 1.0f : c.frac - 2.0f) * CELL_WIDTH(a);
        if (a != 1)
            farthest = greater(fabs(nearest->d[a]), farthest);
    }
    EACH_AXIS (a, DIMS) {
        if (DIMS == 3 && a != 1) {
            second->key[a] = fabs(nearest->d[a]) < farthest ? nearest->key[a] : second->key[a];
            second->d[a] = fabs(nearest->d[a]) < farthest ? nearest->d[a] : second->d[a];
        }
    }
}

// A bump with all but y worked in: (room - y^2)^3 x (level + slope y).
typedef struct {
    floatN room, level, slope;
} RowBump;

INLINE RowBump row_bump(const Corner* corner, const uint row) {
    uintN key = row * AXIS_PRIME[1];
    EACH_AXIS (a, DIMS)
        key ^= a == 1 ? 0 : corner->key[a];
    floatN gradient[DIMS];
    gradient_at(gradient, key);
    RowBump bump = {REACH_SQUARED, -0.0f, gradient[1]};
    EACH_AXIS (a, DIMS) {
        if (a != 1) {
            bump.room -= corner->d[a] * corner->d[a];
            bump.level += gradient[a] * corner->d[a];
        }
    }
    return bump;
}

INLINE floatN add_row_bump(const floatN sum, const RowBump* bump, const floatN y) {
    const floatN room = greater(bump->room - y * y, -0.0f);
    return sum + (room * room) * (room * (bump->level + bump->slope * y));
}

// Two bumps from each of the rows above and below reach a sample, and in 3D the nearest of the next row out on each
// side.
#define OUTER (DIMS - 2)
#define KEPT_ROWS (2 + 2 * OUTER)

#if LANES == 1
INLINE void add_to_rows(floatN* sums, const Corner* corner, const uint cell, const int step, const Strip* strip) {
    const RowBump bump = row_bump(corner, cell + step);
    EACH_ROW (r)
        sums[r] = add_row_bump(sums[r], &bump, strip->rows->y.frac.row[r] - (float)step);
}

LOOP Table simplex_strip(floatN* out, Table k, const Block* block) {
    Strip strip;
    k = locate_strip(&strip, k, block);
    for (Run next = {0, strip.rows->y.cell.row[0]}; next.first < ROWS;) {
        const uint cell = next.cell;
        floatN sums[ROWS];
        EACH_ROW (r)
            sums[r] = -0.0f;
        Corner nearest[2], second;
        REPEAT (step, 2) {
            nearest_two(nearest + step, &second, &strip.fixed, (cell + step) % 2);
            add_to_rows(sums, nearest + step, cell, step, &strip);
            add_to_rows(sums, &second, cell, step, &strip);
        }
        if (OUTER) {
            add_to_rows(sums, nearest + 1, cell, -1, &strip);
            add_to_rows(sums, nearest, cell, 2, &strip);
        }
        EACH_ROW (r)
            if (is_in_run(&next, cell, &strip, r))
                out[r] = limited(sums[r] * (SIMPLEX_GAIN[DIMS - 1] * GRADIENT_UNIT));
    }
    return k;
}
#else
LOOP Table simplex_strip(floatN* out, Table k, const Block* block) {
    Strip strip;
    k = locate_strip(&strip, k, block);
    Corner nearest[2], second[2];
    UNROLL
    for (uint parity = 0; parity < 2; parity++)
        nearest_two(nearest + parity, second + parity, &strip.fixed, parity);

    RowBump kept[KEPT_ROWS][2] = {{{0.0f}}};
    uint known = strip.rows->y.cell.row[0] - KEPT_ROWS;
    EACH_ROW (r) {
        const uint cell = strip.rows->y.cell.row[r];
        for (uint missing = min(cell - known, (uint)KEPT_ROWS); missing > 0; missing--) {
            REPEAT (i, 2 * KEPT_ROWS - 2)
                kept[i / 2][i % 2] = kept[i / 2 + 1][i % 2];
            const uint row = cell + 2 + OUTER - missing;
            kept[KEPT_ROWS - 1][0] = row_bump(nearest + row % 2, row);
            kept[KEPT_ROWS - 1][1] = row_bump(second + row % 2, row);
        }
        known = cell;
        const floatN y = strip.rows->y.frac.row[r];
        floatN sum = add_row_bump(add_row_bump(-0.0f, kept[OUTER], y), kept[OUTER] + 1, y);
        sum = add_row_bump(add_row_bump(sum, kept[OUTER + 1], y - 1.0f), kept[OUTER + 1] + 1, y - 1.0f);
        if (OUTER)
            sum = add_row_bump(add_row_bump(sum, kept[0], y + 1.0f), kept[KEPT_ROWS - 1], y - 2.0f);
        out[r] = limited(sum * (SIMPLEX_GAIN[DIMS - 1] * GRADIENT_UNIT));
    }
    return k;
}
#endif
#endif
