// One source for two shapes of hardware.
//
// A GPU runs scalar work-items side by side. A CPU core runs one work-item at a time, and fills its SIMD registers only
// if that work-item computes with vectors. So the tuned kernels use floatN, which is `float` on a GPU and up to
// `float16` on a CPU: the host sets GPGPU_LANES from the device's native vector width.
//
// Arithmetic, comparisons and `condition ? a : b` all work lane by lane, so such code reads like scalar code.
#pragma once

#ifndef GPGPU_LANES
#define GPGPU_LANES 1
#endif
#define LANES GPGPU_LANES

#define PASTE(a, b) a##b
#define JOIN(a, b) PASTE(a, b)
#if LANES == 1
#define WIDE(name) name
#else
#define WIDE(name) JOIN(name, LANES)
#endif

typedef WIDE(float) floatN;
typedef WIDE(int) intN;
typedef WIDE(uint) uintN;
typedef WIDE(long) longN;
typedef WIDE(ulong) ulongN;

// to_ converts the value; as_ keeps the bits.
#define to_floatN WIDE(convert_float)
#define to_intN WIDE(convert_int)
#define to_uintN WIDE(convert_uint)
#define to_longN WIDE(convert_long)
#define as_floatN WIDE(as_float)
#define as_intN WIDE(as_int)
#define as_uintN WIDE(as_uint)
#define as_ulongN WIDE(as_ulong)

// Before a short loop of known length. Not every driver unrolls one by itself.
#define UNROLL _Pragma("unroll")

// For reaching single lanes by a variable index.
typedef union {
    floatN all;
    float lane[LANES];
} FloatLanes;

// 0, 1, 2, ... : each lane's own number.
#if LANES == 1
#define LANE 0
#elif LANES == 4
#define LANE (int4)(0, 1, 2, 3)
#elif LANES == 8
#define LANE (int8)(0, 1, 2, 3, 4, 5, 6, 7)
#else
#define LANE (int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
#endif

// LANES neighbouring floats at any address. This is what vloadn and vstoren are for, but a driver may split those into
// pieces, and a packed member is a single instruction.
#if LANES == 1
#define LANES_AT(address) (*(address))
#else
typedef struct __attribute__((packed, aligned(4))) {
    floatN lanes;
} Unaligned;
#define LANES_AT(address) (((global Unaligned*)(address))->lanes)
#endif

// Writes the first `count` lanes.
static inline void store_lanes(const floatN value, global float* to, const int count) {
    if (count >= LANES) {
        LANES_AT(to) = value;
        return;
    }
    const FloatLanes lanes = {value};
    for (int i = 0; i < count; i++)
        to[i] = lanes.lane[i];
}

// fmin() and fmax() spend instructions on NaN; these are one each, and give b if either is NaN.
static floatN lesser(const floatN a, const floatN b) {
    return a < b ? a : b;
}

static floatN greater(const floatN a, const floatN b) {
    return a > b ? a : b;
}

// Folds the lanes of v into one float by halving, with MERGE(a, b) for each pair.
#define FOLD_2(MERGE, v) MERGE((v).x, (v).y)
#define FOLD_4(MERGE, v) FOLD_2(MERGE, MERGE((v).lo, (v).hi))
#define FOLD_8(MERGE, v) FOLD_4(MERGE, MERGE((v).lo, (v).hi))
#define FOLD_16(MERGE, v) FOLD_8(MERGE, MERGE((v).lo, (v).hi))
#define FOLD_1(MERGE, v) (v)
#define FOLD JOIN(FOLD_, LANES)
#define PLUS(a, b) ((a) + (b))

static float lane_sum(const floatN v) {
    return FOLD(PLUS, v);
}

static float lane_min(const floatN v) {
    return FOLD(min, v);
}

static float lane_max(const floatN v) {
    return FOLD(max, v);
}
