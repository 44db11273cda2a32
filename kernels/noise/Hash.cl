// The one hash behind every source, and the gradients made from it.
//
// A lattice point's key is the XOR of cell x prime over its axes, so a neighbour's key costs an addition and an XOR.
// There is no seed here: the host has already moved the lattice by a different random distance along each axis.
#pragma once

#include "Locate.cl"

constant uint AXIS_PRIME[10] = {0x9E3779B1u, 0x85EBCA77u, 0xC2B2AE3Du, 0x27D4EB2Fu, 0x165667B1u,
                                0xD35A2D97u, 0x6C8E9CF5u, 0xB55A4F09u, 0x7FEB352Du, 0x4CF5AD43u};
constant uint CHANNEL_FACTOR[10] = {1u,          0x297A2D39u, 0xED5AD4BBu, 0xAC4C1B51u, 0x31848BABu,
                                    0x846CA68Bu, 0x21F0AAADu, 0x735A2D97u, 0xA812D533u, 0xB278E4ADu};

// One axis's part of the key of the cell that lies up to 4 steps from a place's own.
INLINE uintN key_at(const Place* place, const int a, const intN steps) {
#if REPEATS
    const Ring ring = place->ring[a];
    intN index = as_intN(place->axis[a].cell - ring.first) + steps;
    REPEAT (round, 2) // a ring has at least two cells
        index = index < 0 ? index + ring.cells : index >= ring.cells ? index - ring.cells : index;
    return (as_uintN(index) + ring.first) * AXIS_PRIME[a];
#else
    return (place->axis[a].cell + as_uintN(steps)) * AXIS_PRIME[a];
#endif
}

// The same where all lanes take the same steps, so that one multiplication serves all the cells along an axis.
INLINE uintN key_along(const Place* place, const int a, const int steps) {
    return REPEATS ? key_at(place, a, steps) : key_at(place, a, 0) + (uint)steps * AXIS_PRIME[a];
}

// Each channel is an unrelated random number for the same point. The high bits are the good ones.
//
// Squaring mixes every bit with every other in one multiplication; a constant factor would leave lines in the spectrum.
// It relies on the XOR to have broken up the keys' regular steps, and a single axis has none, so that gets its own.
INLINE uintN hash(uintN key, const int channel) {
    if (DIMS == 1)
        key ^= key >> 15;
    return key * key * CHANNEL_FACTOR[channel];
}

// Uniform from -1 to 1, in units of RANDOM_UNIT; callers fold that factor into one they need anyway.
#define RANDOM_UNIT 0x1p-31f

INLINE floatN random_value(const uintN key, const int channel) {
    return to_floatN(as_intN(hash(key, channel)));
}

#if DIMS == 2
// A direction on the circle, without a table or a sine: t sweeps half a turn, two small polynomials follow the sine and
// cosine to within 3%, and the top bit picks the half.
// The sine is t (1.548 - 0.552 t^2) and the cosine 0.972 - t^2. t is left in units of 2^-31, and both in its square.
#define GRADIENT_UNIT 0x1p-62f
#define SINE_LINEAR (1.548f * 0x1p31f)
#define SINE_CUBIC (0.552f * 0x1p-31f)
#define COSINE_CONSTANT (0.972f * 0x1p62f)

INLINE floatN sweep_of(const uintN bits) {
    return to_floatN(as_intN(bits + bits));
}

INLINE floatN in_half_of(const uintN bits, const floatN value) {
    return as_floatN(as_uintN(value) ^ (bits & 0x80000000u));
}

INLINE void gradient_at(floatN* gradient, const uintN key) {
    const uintN bits = hash(key, 0);
    const floatN t = sweep_of(bits), cosine = COSINE_CONSTANT - t * t;
    gradient[0] = t * (SINE_CUBIC * cosine + (SINE_LINEAR - SINE_CUBIC * COSINE_CONSTANT));
    gradient[1] = in_half_of(bits, cosine);
}

// That gradient's dot product with a way whose dx is already multiplied by SINE_CUBIC, which corners share.
INLINE floatN gradient_along(const uintN bits, const floatN dx, const floatN dy) {
    const floatN t = sweep_of(bits);
    return (SINE_LINEAR / SINE_CUBIC - t * t) * (t * dx) + (COSINE_CONSTANT - t * t) * in_half_of(bits, dy);
}
#else
// Independent components of equal variance favour no direction in the spectrum, in any dimension.
#define GRADIENT_UNIT RANDOM_UNIT
INLINE void gradient_at(floatN* gradient, const uintN key) {
    EACH_AXIS (a, DIMS)
        gradient[a] = random_value(key, a);
}
#endif

// From three dimensions up, gradient noise scaled for its worst case would hardly leave the middle of its range. So it
// is scaled for the usual case, and this cubic bends the rare large values into [-1, 1], arriving there flat at 1.5.
INLINE floatN limited(const floatN value) {
    if (DIMS < 3)
        return value;
    const floatN v = greater(-1.5f, lesser(1.5f, value));
    return v * (1.0f - 0.1481482f * v * v); // 4 / 27, rounded so that the result never passes 1
}

INLINE Slope scaled_and_limited(Slope slope, const float gain, const float slopeGain) {
    const floatN v = slope.value * gain;
    const floatN bend = DIMS < 3 ? (floatN)(1.0f) : greater(1.0f - 0.4444444f * v * v, 0.0f);
    EACH_AXIS (a, DIMS)
        slope.along[a] *= gain * slopeGain * bend;
    slope.value = limited(v);
    return slope;
}
