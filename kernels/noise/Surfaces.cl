// Wraps a 2D map round a shape. The noise is sampled on the shape itself, so there is no seam and nothing is pinched.
#pragma once

#include "Locate.cl"

enum { CYLINDER = 1, SPHERE, TORUS, TILEABLE };

// The cosine and sine of an angle given in turns.
LOOP void turn(floatN* cosine, floatN* sine, const floatN* turns) {
    *cosine = cospi(2.0f * *turns);
    *sine = sinpi(2.0f * *turns);
}

// The table has a line for the turns along each of the map's axes, and then the two radii.
LOOP Table wrap(Table k, const Block* block) {
    const float big = number(k, 2 * LINE_WORDS), small = number(k, 2 * LINE_WORDS + 1);
    const floatN columnTurns = along(k, block->column).frac;
    floatN cosU, sinU;
    turn(&cosU, &sinU, &columnTurns);
    RowCoordinates rows;
    RowFloats cosV, sinV;
    locate_rows(&rows, k + LINE_WORDS, block);
    for (int v = 0; v < ROW_VECTORS; v++)
        turn(cosV.vectors + v, sinV.vectors + v, rows.frac.vectors + v);

    EACH_ROW (r) {
        const float c = cosV.row[r], s = sinV.row[r];
        const float radius = SURFACE == SPHERE ? big * s : SURFACE == TORUS ? big + small * (1.0f + c) : big;
        const float y = SURFACE == SPHERE ? big * c : SURFACE == CYLINDER ? 0.0f : small * s;
        block->warp[r] = offset_of(radius * cosU, y, radius * sinU);
        if (SURFACE == TILEABLE) // two circles in four dimensions: a torus that stretches nowhere
            block->warp[r].axis[AXES - 1] = small * c;
    }
    return k + 2 * LINE_WORDS + 2;
}
