// Where a block's samples lie in a source's own lattice.
//
// A float cannot hold 10000000.01, so a coordinate is a whole cell plus a fraction. The host folds the origin, the
// step, the seed, and every translate, scale, rotate and frequency above a source into one straight line for each pair
// of lattice axis and grid axis. The lines are exact, so a sample gets the same bits whichever tile it is computed in.
#pragma once

#include "Block.cl"

typedef struct {
    uintN cell;  // wraps round at 2^32
    floatN frac; // from 0 to 1
} Coordinate;

// Along an axis, the lattice starts again at `first` after that many cells; never, if that is 0.
typedef struct {
    uint first;
    int cells;
} Ring;

typedef struct {
    Coordinate axis[AXES];
#if REPEATS
    Ring ring[DIMS];
#endif
} Place;

// A line is start + index x step, twice. The first pair is the fraction alone, in 64 bits that simply overflow. The
// second is the whole position in 32.32 fixed point, plus a half: not exact, but it only has to tell which cell it is.
#define LINE_WORDS 4

INLINE Coordinate along(Table line, const intN index) {
    const ulongN i = as_ulongN(to_longN(index));
    const ulongN fraction = (line[0] + i * line[1]) >> 32;
    const ulongN rough = line[2] + i * line[3];
    const Coordinate coordinate = {to_uintN((rough - fraction) >> 32), to_floatN(to_intN(fraction >> 1)) * 0x1p-31f};
    return coordinate;
}

// One coordinate for each row of the block. They are computed a vector at a time, and read one at a time.
#define ROW_VECTORS ((ROWS + LANES - 1) / LANES)

typedef union {
    floatN vectors[ROW_VECTORS];
    float row[ROWS];
} RowFloats;

typedef struct {
    union {
        uintN vectors[ROW_VECTORS];
        uint row[ROWS];
    } cell;
    RowFloats frac;
} RowCoordinates;

INLINE void locate_rows(RowCoordinates* rows, Table line, const Block* block) {
    UNROLL
    for (int v = 0; v < ROW_VECTORS; v++) {
        const Coordinate coordinate = along(line, block->index[1] + v * LANES + LANE);
        rows->cell.vectors[v] = coordinate.cell;
        rows->frac.vectors[v] = coordinate.frac;
    }
}

// Where the lattice is aligned with the grid, a block is a strip in which only y changes from row to row. This is the
// case that the sources' *_strip functions exploit.
typedef struct {
    RowCoordinates y;
    RowFloats weight; // for the source to fill in
    uchar end[ROWS];  // likewise
} StripRows;

// The blocks of a tile have the same rows. So the first works those out, for each strip in the order in which the graph
// meets them, and the others look them up. Strips beyond the last slot take turns in that one.
#define STRIP_SLOTS (TILE_BLOCKS > 1 ? 32 : 1)

struct Shared {
    StripRows slots[STRIP_SLOTS];
    int strips; // so far in this block
    bool isFirstBlock;
};

typedef struct {
    Place fixed; // every axis but y
#if TILE_BLOCKS > 1
    StripRows* rows;
#else
    StripRows rows[1];
#endif
    bool hasNewRows;
} Strip;

INLINE Table locate_strip(Strip* strip, Table k, const Block* block) {
    EACH_AXIS (a, AXES)
        strip->fixed.axis[a] = along(k + a * LINE_WORDS, a == 0 ? block->column : (intN)(block->index[a]));
    strip->hasNewRows = true;
#if TILE_BLOCKS > 1
    const int slot = min(block->shared->strips++, STRIP_SLOTS - 1);
    strip->rows = block->shared->slots + slot;
    strip->hasNewRows = block->shared->isFirstBlock || slot == STRIP_SLOTS - 1;
#endif
    if (strip->hasNewRows)
        locate_rows(&strip->rows->y, k + LINE_WORDS, block);
    return k + AXES * LINE_WORDS;
}

INLINE Place place_in_strip(const Strip* strip, const int r) {
    Place place = strip->fixed;
    place.axis[1].cell = strip->rows->y.cell.row[r];
    place.axis[1].frac = strip->rows->y.frac.row[r];
    return place;
}

// A GPU has too few registers to keep a lattice row's points while it walks down a strip. So it takes the strip in runs
// of rows that lie in one cell, finds each point once for a run, and applies it to all rows at once.
typedef struct {
    int first;
    uint cell;
} Run;

// Asked for each row in turn, once a run has been computed: whether the result is that row's. It moves `next` on.
INLINE bool is_in_run(Run* next, const uint cell, const Strip* strip, const int r) {
    if (r != next->first)
        return false;
    next->cell = strip->rows->y.cell.row[r];
    next->first += next->cell == cell;
    return next->cell == cell;
}

INLINE void add_to(Coordinate* sum, const Coordinate term) {
    sum->cell += term.cell;
    sum->frac += term.frac;
}

// Moves the whole part of the fraction into the cell. Floats near 1.5 x 2^23 are whole numbers, so adding that rounds
// down without a conversion, and leaves the result in the low bits. It is right for up to 4 million cells.
INLINE Coordinate settle(const Coordinate c) {
    const float big = 0x1.8p23f;
    const floatN rounded = (c.frac - 0.5f) + big;
    const Coordinate settled = {(c.cell - as_uint(big)) + as_uintN(rounded), c.frac - (rounded - big)};
    return settled;
}

// Any other block gets a place for every sample: the sum of what its column, its row and its warp contribute. The table
// has a line and a warp factor for each pair of axes if the lattice is rotated, and otherwise for each axis.
INLINE Table locate_places(Place* places, Table k, const Block* block, const Offset* warp, const bool warped,
                           const bool rotated) {
    const int pairs = rotated ? AXES * AXES : AXES;
    Table factors = k + pairs * LINE_WORDS;
#define PAIRED(a, g) (rotated || (a) == (g))
#define PAIR(a, g) (rotated ? (a)*AXES + (g) : (a))
    Place fixed;
    RowCoordinates rows[AXES];
    EACH_AXIS (a, AXES) {
        fixed.axis[a].cell = 0;
        fixed.axis[a].frac = -0.0f; // unlike 0, the compiler may drop an addition of -0
        EACH_AXIS (g, AXES) {
            Table line = k + PAIR(a, g) * LINE_WORDS;
            if (POINTS && !WHOLES && a == g) { // no index at all, so the host gives the start as it is needed
                fixed.axis[a].cell = (uint)line[0];
                fixed.axis[a].frac = number(line, 1);
            } else if (!POINTS && PAIRED(a, g) && g < DIMS) {
                if (g == 1)
                    locate_rows(&rows[a], line, block);
                else
                    add_to(&fixed.axis[a], along(line, g == 0 ? block->column : (intN)(block->index[g])));
            } else if (!POINTS && a == g) {
                add_to(&fixed.axis[a], along(line, 0));
            }
        }
    }
    EACH_ROW (r) {
        EACH_AXIS (a, AXES) {
            Coordinate c = fixed.axis[a];
            if (!POINTS && PAIRED(a, 1) && DIMS > 1) {
                c.cell += rows[a].cell.row[r];
                c.frac += rows[a].frac.row[r];
            }
            EACH_AXIS (g, AXES) {
                if (PAIRED(a, g) && WHOLES)
                    add_to(&c, along(k + PAIR(a, g) * LINE_WORDS, as_intN(block->wholes[r].axis[g])));
                if (PAIRED(a, g) && warped)
                    c.frac += number(factors, PAIR(a, g)) * warp[r].axis[g];
            }
            places[r].axis[a] = warped || rotated ? settle(c) : c;
        }
    }
    return warped ? factors + pairs : factors;
}

LOOP Table locate(Place* places, Table k, const Block* block) {
    return locate_places(places, k, block, 0, false, false);
}

LOOP Table locate_rotated(Place* places, Table k, const Block* block) {
    return locate_places(places, k, block, 0, false, true);
}

LOOP Table locate_warped(Place* places, Table k, const Block* block, const Offset* warp) {
    return locate_places(places, k, block, warp, true, false);
}

LOOP Table locate_rotated_warped(Place* places, Table k, const Block* block, const Offset* warp) {
    return locate_places(places, k, block, warp, true, true);
}

#if REPEATS
// Brings each place into the first round of its lattice's rings.
LOOP Table close_lattice(Place* places, Table k, const Block* block) {
    EACH_AXIS (a, DIMS) {
        const Ring ring = {(uint)k[a], (int)(k[a] >> 32)};
        EACH_ROW (r) {
            places[r].ring[a] = ring;
            intN index = as_intN(places[r].axis[a].cell - ring.first);
            if (ring.cells != 0 && any(as_intN(as_uintN(index) >= (uint)ring.cells ? (uintN)(~0u) : 0u))) {
                index %= ring.cells;
                places[r].axis[a].cell = as_uintN(index < 0 ? index + ring.cells : index) + ring.first;
            }
        }
    }
    return k + DIMS;
}
#endif

INLINE Offset offset_of(const floatN x, const floatN y, const floatN z) {
    Offset offset;
    EACH_AXIS (a, AXES)
        offset.axis[a] = a == 0 ? x : a == 1 ? y : a == 2 ? z : 0.0f;
    return offset;
}

// A warp inside a warp: adds the outer one, turned and scaled by whatever lies between the two.
LOOP Table add_outer_warp(Offset* warp, Table k, const Block* block, const Offset* outer) {
    EACH_ROW (r)
        EACH_AXIS (a, AXES)
            EACH_AXIS (g, AXES)
                warp[r].axis[a] += number(k, a * AXES + g) * outer[r].axis[g];
    return k + AXES * AXES;
}
