// What every noise kernel is made of.
//
// A work-item evaluates the graph for a block of samples at a time: LANES columns by ROWS rows. A node's value is an
// array with one floatN for each row, in registers or the nearest cache; only the final result goes to global memory.
//
// The generator defines:
//   DIMS         the dimension of the noise
//   AXES         the coordinates that are tracked: DIMS, or more if a node such as `spheres` reads z on a 2D grid
//   ROWS         the rows in a block
//   TILE_BLOCKS  the blocks for each work-item
//   SURFACE      what a map is wrapped round, or 0
//   POINTS       1 for scattered points, and WHOLES is 1 if those came in double precision
//   REPEATS      1 if lattices may be closed into rings, for a volume that tiles
//   CAN_FAIL     1 if a value might be NaN or infinite
//   INLINE_ALL   1 if blocks are short
#pragma once

#include "../Lanes.h"

#define REPEAT(i, count)                                                                                               \
    UNROLL                                                                                                             \
    for (int i = 0; i < (count); i++)
#define EACH_AXIS REPEAT

// A GPU cannot index its registers, so an array stays out of slow scratch memory only if every index is a constant.
#if LANES == 1
#define EACH_ROW(r) REPEAT (r, ROWS)
#define ROLLED _Pragma("unroll 1") // before a loop whose turns would not fit in the registers side by side
#else
#define ROLLED
#define EACH_ROW(r) for (int r = 0, rowCount = block->rows; r < rowCount; r++)
#endif

// Helpers with a constant flag are always inlined, so the flag costs nothing. A loop over the rows is compiled once,
// however many nodes call it, which keeps the build short; but short blocks need it inlined to stay in registers.
#define INLINE static inline __attribute__((always_inline))
#if INLINE_ALL
#define LOOP INLINE
#define UNSHARED // Oclgrind cannot run what an inlined `restrict` leaves behind
#else
#define LOOP static __attribute__((noinline))
#define UNSHARED restrict
#endif

// All of a recipe's numbers come in one table, in the order in which the nodes need them, so a new seed or frequency
// needs no rebuild. A function that takes from the table returns the place where it stopped.
typedef global const ulong* Table;

INLINE float number(Table k, const int i) {
    return as_float((uint)k[i]);
}

// Takes the last digit, in base `base`, off a number. One division, and no `%`: that pair becomes an instruction that
// Oclgrind's check for uninitialised values cannot follow.
INLINE uint take_digit(uint* number, const uint base) {
    const uint whole = *number;
    *number = whole / base;
    return whole - *number * base;
}

typedef struct {
    floatN axis[AXES];
} Offset;

typedef struct Shared Shared;

typedef struct {
    intN column;     // each lane's index along the grid's first axis
    int index[AXES]; // the block's index along the others; index[1] is its first row
    int rows;        // at most ROWS; a GPU computes all, and stores only these
    Offset* warp;    // for points and curved surfaces: where each sample lies
    Offset* wholes;  // for double-precision points: their whole parts, as the bits of ints
    Shared* shared;  // among the blocks of a tile
} Block;

// A value and its derivative along each axis.
typedef struct {
    floatN value;
    floatN along[DIMS];
} Slope;

// A launch is a single row of work-items, folded. PoCL would compile a kernel again for a side of 65535 or more.
INLINE uint item_number(void) {
    return get_global_id(1) * get_global_size(0) + get_global_id(0);
}

// The lowest and highest value so far. Both pass over NaN, so that is found by its bits, which no optimiser
// second-guesses: read as an int without its sign, a NaN or an infinity is larger than any number.
typedef struct {
    floatN lowest, highest;
    intN largestBits;
} Range;

INLINE void widen(Range* range, const floatN value) {
    range->lowest = lesser(value, range->lowest);
    range->highest = greater(value, range->highest);
    if (CAN_FAIL)
        range->largestBits = max(range->largestBits, as_intN(value) & 0x7FFFFFFF);
}

// Writes the whole group's range as three floats. On a GPU that is a tree reduction; on a CPU a group is a single
// work-item.
INLINE void store_range(const Range* range, local float* shared, global float* ranges) {
    float lowest = lane_min(range->lowest), highest = lane_max(range->highest);
    float trouble = lane_sum(range->largestBits >= 0x7F800000 ? (floatN)(1.0f) : 0.0f);
    const int me = get_local_id(0);
    for (int left = LANES == 1 ? get_local_size(0) : 1; left > 1; left = (left + 1) / 2) {
        const int kept = (left + 1) / 2;
        if (me >= kept && me < left) {
            shared[3 * me] = lowest;
            shared[3 * me + 1] = highest;
            shared[3 * me + 2] = trouble;
        }
        barrier(CLK_LOCAL_MEM_FENCE);
        if (me + kept < left) {
            lowest = min(lowest, shared[3 * (me + kept)]);
            highest = max(highest, shared[3 * (me + kept) + 1]);
            trouble += shared[3 * (me + kept) + 2];
        }
    }
    if (me == 0)
        vstore3((float3)(lowest, highest, trouble), get_group_id(1) * get_num_groups(0) + get_group_id(0), ranges);
}

// A store to memory that is not in the cache first waits for the old contents. Asking for them early lets that wait
// overlap the arithmetic. OpenCL's own prefetch() does nothing on some CPU drivers, so the compiler's is used if it has
// one and compiles for a CPU, which Intel's shows only by its name. It may point past a buffer's end.
#define FETCH(address) ((void)0)
#if LANES > 1 && defined(__has_builtin) &&                                                                             \
    (defined(__x86_64__) || defined(__aarch64__) || defined(__INTEL_LLVM_COMPILER))
#if __has_builtin(__builtin_prefetch)
#undef FETCH
#define FETCH(address) __builtin_prefetch(address, 0, 2)
#endif
#endif
