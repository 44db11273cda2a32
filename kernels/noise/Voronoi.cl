// Voronoi noise: every cell holds one site, anywhere in it, and a sample looks for the nearest sites.
//
// Those are nearly always in the 3^DIMS cells around it. Where that is not certain, the search widens to 5^DIMS, which
// always holds the nearest two. So the result is exact, and has no cracks along the cells' borders.
#pragma once

#include "Hash.cl"

enum { CELL, NEAREST, SECOND, EDGE };

#define SITE_Y (DIMS > 1 ? 1 : 0)
#define COLUMNS(width) (DIMS <= 2 ? (DIMS == 1 ? 1 : (width)) : (width) * (width) * (DIMS == 4 ? (width) : 1))

// Squared distances, and the nearest site's key.
typedef struct {
    floatN nearest, second;
    uintN key;
} Search;

// A site with all but y worked in: its squared distance is across + (y - sample's y)^2, measured from its row's middle.
typedef struct {
    floatN across, y;
    uintN key;
} Site;

// `column` numbers the cells of one lattice row that lie within `reach` of the sample's.
INLINE Site site_at(const Place* place, const uintN rowKey, uint column, const int reach) {
    Site site = {-0.0f, 0.0f, rowKey};
    floatN toMiddle[DIMS];
    EACH_AXIS (a, DIMS) {
        if (a != SITE_Y) {
            const int step = (int)take_digit(&column, 2 * reach + 1) - reach;
            site.key ^= place->axis[a].cell * AXIS_PRIME[a] + (uint)step * AXIS_PRIME[a];
            toMiddle[a] = (float)step + 0.5f - place->axis[a].frac;
        }
    }
    EACH_AXIS (a, DIMS) {
        if (a != SITE_Y) {
            const floatN d = toMiddle[a] + random_value(site.key, a) * (0.5f * RANDOM_UNIT);
            site.across += d * d;
        }
    }
    site.y = random_value(site.key, SITE_Y) * (0.5f * RANDOM_UNIT);
    return site;
}

INLINE void consider(Search* search, const Site* site, const floatN y, const int output) {
    const floatN squared = site->across + (site->y - y) * (site->y - y);
    if (output == CELL)
        search->key = squared < search->nearest ? site->key : search->key;
    if (output >= SECOND)
        search->second = lesser(greater(squared, search->nearest), search->second);
    search->nearest = lesser(squared, search->nearest);
}

INLINE Search search_around(const Place* place, const int reach, const int output) {
    Search search = {MAXFLOAT, MAXFLOAT, 0};
    const uintN ownRow = place->axis[SITE_Y].cell * AXIS_PRIME[SITE_Y];
    ROLLED
    for (int column = 0; column < COLUMNS(2 * reach + 1); column++) {
#if LANES == 1
        ROLLED
#else
        UNROLL
#endif
        for (int step = -reach; step <= reach; step++) {
            const Site site = site_at(place, ownRow + (uint)step * AXIS_PRIME[SITE_Y], column, reach);
            consider(&search, &site, place->axis[SITE_Y].frac - 0.5f - (float)step, output);
        }
    }
    return search;
}

INLINE floatN voronoi_value(const Search* search, const int output) {
    if (output == CELL)
        return random_value(search->key, DIMS) * RANDOM_UNIT;
    if (output == EDGE)
        return sqrt(search->second) - sqrt(search->nearest);
    return sqrt(output == NEAREST ? search->nearest : search->second);
}

LOOP void search_widely(floatN* out, const Place* place, const int output) {
    const Search search = search_around(place, 2, output);
    *out = voronoi_value(&search, output);
}

// Cells outside the search are at least 1 + (the distance to the own cell's nearest border) away.
INLINE floatN finish_search(const Search* search, const Place* place, const int output) {
    floatN offCentre = 0.0f;
    EACH_AXIS (a, DIMS)
        offCentre = greater(fabs(place->axis[a].frac - 0.5f), offCentre);
    const floatN doubt =
        (output >= SECOND ? search->second : search->nearest) - (1.5f - offCentre) * (1.5f - offCentre);
    floatN value = voronoi_value(search, output);
    if (lane_max(doubt) > 0.0f) {
        const Place copy = *place;
        floatN certain;
        search_widely(&certain, &copy, output);
        value = doubt > 0.0f ? certain : value;
    }
    return value;
}

INLINE void search_places(floatN* out, const Place* places, const Block* block, const int output) {
    EACH_ROW (r) {
        const Search search = search_around(places + r, 1, output);
        out[r] = finish_search(&search, places + r, output);
    }
}

#if LANES == 1
INLINE Table search_strip(floatN* out, Table k, const Block* block, const int output) {
    Strip strip;
    k = locate_strip(&strip, k, block);
    const Search fresh = {MAXFLOAT, MAXFLOAT, 0};
    Search found[ROWS];
    EACH_ROW (r)
        found[r] = fresh;
    for (Run next = {0, strip.y.cell.row[0]}; next.first < ROWS;) {
        const uint cell = next.cell;
        Search searches[ROWS];
        EACH_ROW (r)
            searches[r] = fresh;
        ROLLED
        for (int column = 0; column < COLUMNS(3); column++) {
            REPEAT (i, 3) {
                const Site site = site_at(&strip.fixed, (cell + i - 1) * AXIS_PRIME[1], column, 1);
                EACH_ROW (r)
                    consider(searches + r, &site, strip.y.frac.row[r] - 0.5f - (float)(i - 1), output);
            }
        }
        EACH_ROW (r)
            if (is_in_run(&next, cell, &strip, r))
                found[r] = searches[r];
    }
    EACH_ROW (r) {
        const Place place = place_in_strip(&strip, r);
        out[r] = finish_search(found + r, &place, output);
    }
    return k;
}
#else
// Down a strip the sites of three lattice rows are kept, which leaves a subtraction, a multiply-add and a minimum each.
INLINE Table search_strip(floatN* out, Table k, const Block* block, const int output) {
    Strip strip;
    k = locate_strip(&strip, k, block);
    Site sites[4][COLUMNS(3)]; // a lattice row is kept in the slot that its number leaves
    uint known = strip.y.cell.row[0] - 2;
    EACH_ROW (r) {
        const uint cell = strip.y.cell.row[r];
        if (cell != known) {
            for (uint row = cell == known + 1 ? cell + 1 : cell - 1; row != cell + 2; row++)
                for (int column = 0; column < COLUMNS(3); column++)
                    sites[row % 4][column] = site_at(&strip.fixed, row * AXIS_PRIME[1], column, 1);
            known = cell;
        }
        Search search = {MAXFLOAT, MAXFLOAT, 0};
        const float y = strip.y.frac.row[r] - 0.5f;
        for (int first = 0; first < COLUMNS(3); first += 3) {
            UNROLL
            for (int i = 0; i < 9; i++)
                consider(&search, &sites[(cell + i % 3 - 1) % 4][first + i / 3], y - (float)(i % 3 - 1), output);
        }
        const Place place = place_in_strip(&strip, r);
        out[r] = finish_search(&search, &place, output);
    }
    return k;
}
#endif

// One function for each output, so that none pays for what another needs.
#define VORONOI(name, output)                                                                                          \
    LOOP void voronoi_##name##_places(floatN* out, const Place* places, const Block* block) {                          \
        search_places(out, places, block, output);                                                                     \
    }                                                                                                                  \
    LOOP Table voronoi_##name##_strip(floatN* out, Table k, const Block* block) {                                      \
        return search_strip(out, k, block, output);                                                                    \
    }
VORONOI(cell, CELL)
VORONOI(nearest, NEAREST)
VORONOI(second, SECOND)
VORONOI(edge, EDGE)
