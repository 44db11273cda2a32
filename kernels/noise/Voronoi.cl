// Voronoi noise: every cell holds one site, anywhere in it, and a sample looks for the nearest sites.
//
// Those are nearly always in the 3^DIMS cells around it. Where that is not certain, the search widens until it is. So
// the result is exact, and has no cracks along the cells' borders.
#pragma once

#include "Hash.cl"

enum { CELL, NEAREST, SECOND, EDGE };
enum { EUCLIDEAN, MANHATTAN, CHEBYSHEV };

// The output and the metric are constants wherever this is used.
typedef struct {
    int output, metric;
    float spread; // half the jitter, in units of RANDOM_UNIT
} Style;

#define SITE_Y (DIMS > 1 ? 1 : 0)
#define COLUMNS(width) (DIMS <= 2 ? (DIMS == 1 ? 1 : (width)) : (width) * (width) * (DIMS == 4 ? (width) : 1))

// A distance with one more axis worked in. A Euclidean one stays squared until the end.
INLINE floatN with_axis(const floatN distance, const floatN d, const Style style) {
    return style.metric == EUCLIDEAN   ? distance + d * d
           : style.metric == MANHATTAN ? distance + fabs(d)
                                       : greater(fabs(d), distance);
}

// The two shortest distances, and the nearest site's key.
typedef struct {
    floatN nearest, second;
    uintN key;
} Search;

// A site with all but y worked into its distance. y is measured from the middle of its row.
typedef struct {
    floatN across, y;
    uintN key;
} Site;

// `column` numbers the cells of one lattice row that lie within `reach` of the sample's.
INLINE void find_site(Site* site, const Place* place, const uintN rowKey, uint column, const int reach,
                      const Style style) {
    uintN key = rowKey;
    floatN toMiddle[DIMS], across = -0.0f;
    EACH_AXIS (a, DIMS) {
        if (a != SITE_Y) {
            const int step = (int)take_digit(&column, 2 * reach + 1) - reach;
            key ^= key_along(place, a, step);
            toMiddle[a] = (float)step + 0.5f - place->axis[a].frac;
        }
    }
    EACH_AXIS (a, DIMS)
        if (a != SITE_Y)
            across = with_axis(across, toMiddle[a] + random_value(key, a) * style.spread, style);
    site->across = across;
    site->y = random_value(key, SITE_Y) * style.spread;
    site->key = key;
}

INLINE void consider(Search* search, const Site* site, const floatN y, const Style style) {
    const floatN distance = with_axis(site->across, site->y - y, style);
    if (style.output == CELL)
        search->key = distance < search->nearest ? site->key : search->key;
    if (style.output >= SECOND)
        search->second = lesser(greater(distance, search->nearest), search->second);
    search->nearest = lesser(distance, search->nearest);
}

INLINE void search_column(Search* search, const Place* place, const int column, const int reach, const Style style) {
#if LANES == 1
    ROLLED
#else
    UNROLL
#endif
    for (int step = -reach; step <= reach; step++) {
        Site site;
        find_site(&site, place, key_along(place, SITE_Y, step), column, reach, style);
        consider(search, &site, place->axis[SITE_Y].frac - 0.5f - (float)step, style);
    }
}

// The longest distance that matters for the output.
INLINE floatN horizon(const Search* search, const Style style) {
    return style.output >= SECOND ? search->second : search->nearest;
}

// Above 0 where a cell beyond `reach` could hold a nearer site.
INLINE floatN doubt_beyond(const int reach, const Search* search, const Place* place, const Style style) {
    floatN offCentre = 0.0f;
    EACH_AXIS (a, DIMS)
        offCentre = greater(fabs(place->axis[a].frac - 0.5f), offCentre);
    return horizon(search, style) - with_axis(-0.0f, (float)reach + 0.5f - offCentre, style);
}

// The least distance to a column's cells.
INLINE floatN gap_to_column(const Place* place, uint column, const int reach, const Style style) {
    floatN gap = 0.0f;
    EACH_AXIS (a, DIMS) {
        if (a != SITE_Y) {
            const float middle = (float)((int)take_digit(&column, 2 * reach + 1) - reach) + 0.5f;
            gap = with_axis(gap, greater(fabs(middle - place->axis[a].frac) - 0.5f, 0.0f), style);
        }
    }
    return gap;
}

// Starts again with a longer reach. A CPU leaves out the columns that are farther than what is already known; a GPU has
// no registers to spare for that.
INLINE void search_again(Search* search, const Place* place, const int reach, const Style style) {
    const floatN known = horizon(search, style) * 1.001f;
    search->nearest = search->second = MAXFLOAT;
    ROLLED
    for (int column = 0; column < COLUMNS(2 * reach + 1); column++)
        if (LANES == 1 || lane_max(known - gap_to_column(place, column, reach, style)) >= 0.0f)
            search_column(search, place, column, reach, style);
}

// The second nearest site is at most DIMS away by Manhattan's measure, and at most 2 by the others.
INLINE void search_widely(Search* search, const Place* place, const Style style) {
    search_again(search, place, 2, style);
    if (style.metric == MANHATTAN && DIMS > 2 && lane_max(doubt_beyond(2, search, place, style)) > 0.0f)
        search_again(search, place, DIMS, style);
}

INLINE floatN voronoi_value(const Search* search, const Style style) {
    if (style.output == CELL)
        return random_value(search->key, DIMS) * RANDOM_UNIT;
    const floatN nearest = style.metric == EUCLIDEAN ? sqrt(search->nearest) : search->nearest;
    const floatN second = style.metric == EUCLIDEAN ? sqrt(search->second) : search->second;
    return style.output == NEAREST ? nearest : style.output == SECOND ? second : second - nearest;
}

// Compiled once, and for any style where it is not inlined.
LOOP void make_certain(Search* search, const Place* place, const int output, const int metric, const float spread) {
    const Style style = {output, metric, spread};
    search_widely(search, place, style);
}

INLINE floatN finish_search(const Search* search, const Place* place, const Style style) {
    const floatN doubt = doubt_beyond(1, search, place, style);
    floatN value = voronoi_value(search, style);
    if (lane_max(doubt) > 0.0f) {
        const Place copy = *place;
        Search certain = *search;
        make_certain(&certain, &copy, style.output, style.metric, style.spread);
        value = doubt > 0.0f ? voronoi_value(&certain, style) : value;
    }
    return value;
}

INLINE void search_places(floatN* out, const Place* places, const Block* block, const Style style) {
    EACH_ROW (r) {
        Search search = {MAXFLOAT, MAXFLOAT, 0};
        ROLLED
        for (int column = 0; column < COLUMNS(3); column++)
            search_column(&search, places + r, column, 1, style);
        out[r] = finish_search(&search, places + r, style);
    }
}

#if LANES == 1
INLINE Table search_strip(floatN* out, Table k, const Block* block, const Style style) {
    Strip strip;
    k = locate_strip(&strip, k, block);
    const Search fresh = {MAXFLOAT, MAXFLOAT, 0};
    Search found[ROWS];
    EACH_ROW (r)
        found[r] = fresh;
    for (Run next = {0, strip.rows->y.cell.row[0]}; next.first < ROWS;) {
        const uint cell = next.cell;
        Search searches[ROWS];
        EACH_ROW (r)
            searches[r] = fresh;
        ROLLED
        for (int column = 0; column < COLUMNS(3); column++) {
            REPEAT (i, 3) {
                Site site;
                find_site(&site, &strip.fixed, (cell + i - 1) * AXIS_PRIME[1], column, 1, style);
                EACH_ROW (r)
                    consider(searches + r, &site, strip.rows->y.frac.row[r] - 0.5f - (float)(i - 1), style);
            }
        }
        EACH_ROW (r)
            if (is_in_run(&next, cell, &strip, r))
                found[r] = searches[r];
    }
    EACH_ROW (r) {
        const Place place = place_in_strip(&strip, r);
        out[r] = finish_search(found + r, &place, style);
    }
    return k;
}
#else
// Down a strip the sites of three lattice rows are kept, which leaves a subtraction, a multiply-add and a minimum each.
INLINE Table search_strip(floatN* out, Table k, const Block* block, const Style style) {
    Strip strip;
    k = locate_strip(&strip, k, block);
    Site sites[4][COLUMNS(3)]; // a lattice row is kept in the slot that its number leaves
    uint known = strip.rows->y.cell.row[0] - 2;
    EACH_ROW (r) {
        const uint cell = strip.rows->y.cell.row[r];
        if (cell != known) {
            for (uint row = cell == known + 1 ? cell + 1 : cell - 1; row != cell + 2; row++)
                for (int column = 0; column < COLUMNS(3); column++)
                    find_site(&sites[row % 4][column], &strip.fixed, row * AXIS_PRIME[1], column, 1, style);
            known = cell;
        }
        Search search = {MAXFLOAT, MAXFLOAT, 0};
        const float y = strip.rows->y.frac.row[r] - 0.5f;
        for (int first = 0; first < COLUMNS(3); first += 3) {
            UNROLL
            for (int i = 0; i < 9; i++)
                consider(&search, &sites[(cell + i % 3 - 1) % 4][first + i / 3], y - (float)(i % 3 - 1), style);
        }
        const Place place = place_in_strip(&strip, r);
        out[r] = finish_search(&search, &place, style);
    }
    return k;
}
#endif

// The generator asks for a pair of functions for each output and metric in the recipe, so that none pays for what
// another needs. In the table, the jitter follows the lattice.
#define VORONOI(name, output, metric)                                                                                  \
    LOOP Table name##_places(floatN* out, Table k, const Place* places, const Block* block) {                          \
        const Style style = {output, metric, number(k, 0) * (0.5f * RANDOM_UNIT)};                                     \
        search_places(out, places, block, style);                                                                      \
        return k + 1;                                                                                                  \
    }                                                                                                                  \
    LOOP Table name##_strip(floatN* out, Table k, const Block* block) {                                                \
        const Style style = {output, metric, number(k, AXES * LINE_WORDS) * (0.5f * RANDOM_UNIT)};                     \
        return search_strip(out, k, block, style) + 1;                                                                 \
    }
