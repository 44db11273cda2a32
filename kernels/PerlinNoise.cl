// Two-dimensional Perlin noise, one work-item for each pixel.
//
// Every corner of the whole-number lattice has a random slope, its gradient. Each of the four corners around a point
// predicts the height there from its own slope, and the noise is a smooth blend of the four predictions.
//
// The host defines SINE_HASH for `--hash sine` and IMPROVED for `--improved`.

// Tells the host that this file works with groups smaller than 16 x 16, which is all that some devices allow.
#define ANY_GROUP_SIZE
#define LARGEST_GROUP 256

// Every bit of the result depends on every bit of x. Unsigned, because signed overflow is undefined.
uint scramble(uint x) {
    x = (x ^ (x >> 16)) * 0x85EBCA6Bu;
    x = (x ^ (x >> 13)) * 0xC2B2AE35u;
    return x ^ (x >> 16);
}

// A number in [0, 1) that looks random, and is the same whenever it is asked for the same corner and seed.
float pseudo_rand(const int2 corner, const uint seed) {
#ifdef SINE_HASH
    // The classic. It magnifies the last bits of sin(), on which vendors disagree, so each draws another picture.
    const uint shift = scramble(seed);
    const float2 p = convert_float2(corner + (int2)(shift & 1023, shift >> 22));
    const float wave = sin(dot(p, (float2)(12.9898f, 78.233f))) * 43758.5453f;
    return wave - floor(wave);
#else
    // Integer arithmetic is exact everywhere. A float holds 24 bits, so those are what we keep.
    const uint bits = scramble(scramble(scramble(seed + 0x9E3779B9u) + (uint)corner.x) + (uint)corner.y);
    return (float)(bits >> 8) * 0x1p-24f;
#endif
}

// The gradient at a lattice corner.
float2 random_direction(const int2 corner, const uint seed) {
#ifdef IMPROVED
    // Perlin's 2002 set is the 12 edges of a cube. Seen from above, four are diagonals and eight lie along an axis.
    const int edge = min((int)(pseudo_rand(corner, seed) * 12.0f), 11);
    const float a = (edge & 1) ? -1.0f : 1.0f;
    const float b = (edge & 2) ? -1.0f : 1.0f;
    return edge < 4 ? (float2)(a, b) : edge < 8 ? (float2)(a, 0.0f) : (float2)(0.0f, a);
#else
    // A random angle gives unit length, and makes every direction equally likely.
    const float angle = 2.0f * M_PI_F * pseudo_rand(corner, seed);
    return (float2)(cos(angle), sin(angle));
#endif
}

// Rises from 0 to 1 and is flat at both ends, which hides the borders between cells.
float smooth_step(const float t) {
#ifdef IMPROVED
    return t * t * t * (t * (t * 6.0f - 15.0f) + 10.0f); // its curvature is 0 at the ends too
#else
    return t * t * (3.0f - 2.0f * t);
#endif
}

float interpolate(const float a, const float b, const float t) {
    return a + (b - a) * smooth_step(t);
}

float perlin(const float2 p, const uint seed) {
    const int2 cell = convert_int2(floor(p));
    const float2 inside = p - floor(p);

    // Each corner's prediction: its gradient, dotted with the vector from that corner to p.
    const float p00 = dot(random_direction(cell + (int2)(0, 0), seed), inside - (float2)(0.0f, 0.0f));
    const float p10 = dot(random_direction(cell + (int2)(1, 0), seed), inside - (float2)(1.0f, 0.0f));
    const float p01 = dot(random_direction(cell + (int2)(0, 1), seed), inside - (float2)(0.0f, 1.0f));
    const float p11 = dot(random_direction(cell + (int2)(1, 1), seed), inside - (float2)(1.0f, 1.0f));

    return interpolate(interpolate(p00, p10, inside.x), interpolate(p01, p11, inside.x), inside.y);
}

// Merges one (minimum, maximum) from each work-item of the group, and returns the result to all of them.
//
// In each round the lower half of the values takes in the upper half, so 256 values need 8 rounds. Every work-item
// must call this, even one that has no pixel: a barrier waits for the whole group.
float2 reduce_range(const float2 mine, local float2* ranges) {
    const int me = get_local_id(1) * get_local_size(0) + get_local_id(0);
    ranges[me] = mine;
    barrier(CLK_LOCAL_MEM_FENCE);

    for (int left = get_local_size(0) * get_local_size(1); left > 1; left = (left + 1) / 2) {
        const int partner = me + (left + 1) / 2;
        if (partner < left)
            ranges[me] = (float2)(fmin(ranges[me].x, ranges[partner].x), fmax(ranges[me].y, ranges[partner].y));
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    return ranges[0];
}

// The first work-item of each group writes the group's range. Groups are numbered row by row. The row comes from the
// global id, which unlike get_group_id() stays right when the host launches a tall picture in several bands.
void store_range(const float2 range, global float* workgroup_min, global float* workgroup_max) {
    if (get_local_id(0) == 0 && get_local_id(1) == 0) {
        const int group = get_global_id(1) / get_local_size(1) * get_num_groups(0) + get_group_id(0);
        workgroup_min[group] = range.x;
        workgroup_max[group] = range.y;
    }
}

kernel void perlin_noise_texture(global float* output_noise, global float* workgroup_min, global float* workgroup_max,
                                 const int width, const int height, const float scale, const uint seed) {
    local float2 ranges[LARGEST_GROUP];
    const int col = get_global_id(0);
    const int row = get_global_id(1);

    // A work-item outside the picture brings a range that loses every comparison.
    float2 range = (float2)(INFINITY, -INFINITY);
    if (col < width && row < height) {
        const float value = perlin((float2)(col, row) * scale, seed);
        output_noise[row * width + col] = value;
        range = (float2)(value, value);
    }
    store_range(reduce_range(range, ranges), workgroup_min, workgroup_max);
}
