// The modifiers and combiners: plain functions of their inputs' values, which the generator chains in one loop.
#pragma once

#include "Block.cl"

INLINE floatN between(const floatN a, const floatN b, const floatN t) {
    return (1.0f - t) * a + t * b;
}

INLINE floatN abs_of(const floatN s) {
    return fabs(s);
}

INLINE floatN invert_of(const floatN s) {
    return -s;
}

INLINE floatN sin_of(const floatN s) {
    return sin(s);
}

INLINE floatN clamp_of(const floatN s, const float lower, const float upper) {
    return greater(lower, lesser(upper, s));
}

INLINE floatN scale_bias_of(const floatN s, const float scale, const float bias) {
    return s * scale + bias;
}

// pow() is long, so it is compiled once.
LOOP void raise(floatN* base, const floatN* exponent) {
    *base = pow(*base, *exponent);
}

INLINE floatN power_of(floatN a, const floatN b) {
    raise(&a, &b);
    return a;
}

INLINE floatN exponent_of(const floatN s, const float exponent) {
    return 2.0f * power_of(fabs(0.5f * s + 0.5f), exponent) - 1.0f;
}

INLINE floatN remap_of(const floatN s, const float fromLower, const float fromUpper, const float lower,
                       const float upper) {
    return (s - fromLower) * ((upper - lower) / (fromUpper - fromLower)) + lower;
}

INLINE floatN sawtooth_of(const floatN s, const float lower, const float upper) {
    return 1.0f - fabs(remap_of(s, lower, upper, -1.0f, 1.0f));
}

INLINE floatN smoothstep_of(const floatN s, const float lower, const float upper) {
    const floatN t = clamp_of(remap_of(s, lower, upper, 0.0f, 1.0f), 0.0f, 1.0f);
    return t * t * (3.0f - 2.0f * t);
}

INLINE floatN steps_of(const floatN s, const float steps) {
    return floor(s * steps) / steps;
}

// The points are (in, out) pairs in rising order. Every lane tries every segment, and keeps the last that starts below
// it.
static floatN curve_of(const floatN s, Table points, const int count) {
    floatN result = number(points, 1);
    for (int i = 0; i + 1 < count; i++) {
        const float before = number(points, 2 * max(i - 1, 0) + 1), from = number(points, 2 * i + 1);
        const float to = number(points, 2 * i + 3), after = number(points, 2 * min(i + 2, count - 1) + 1);
        const floatN t = lesser(1.0f, remap_of(s, number(points, 2 * i), number(points, 2 * i + 2), 0.0f, 1.0f));
        const float cubic = (after - to) - (before - from);
        result = t < 0.0f ? result : from + t * (to - before + t * (before - from - cubic + t * cubic));
    }
    return result;
}

static floatN terrace_of(const floatN s, Table points, const int count, const float invert) {
    floatN result = number(points, 0);
    for (int i = 0; i + 1 < count; i++) {
        const float from = number(points, i), to = number(points, i + 1);
        const floatN t = lesser(1.0f, remap_of(s, from, to, 0.0f, 1.0f));
        result = t < 0.0f ? result : between(from, to, invert != 0.0f ? t * (2.0f - t) : t * t);
    }
    return result;
}

INLINE floatN min_of(const floatN a, const floatN b) {
    return lesser(a, b);
}

INLINE floatN max_of(const floatN a, const floatN b) {
    return greater(a, b);
}

INLINE floatN blend_of(const floatN a, const floatN b, const floatN control) {
    return between(a, b, 0.5f * control + 0.5f);
}

INLINE floatN select_of(const floatN a, const floatN b, const floatN control, const float lower, const float upper,
                        const float wantedFalloff) {
    const float falloff = min(wantedFalloff, 0.5f * (upper - lower));
    if (falloff <= 0.0f)
        return control < lower || control > upper ? a : b;
    const floatN share = smoothstep_of(lesser(control - lower, upper - control), -falloff, falloff);
    return share <= 0.0f ? a : share >= 1.0f ? b : between(a, b, share); // the side not chosen may be NaN
}
