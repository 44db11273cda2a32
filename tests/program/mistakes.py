"""Kernels with one realistic mistake each: the right kernel, the edit, the first check to fail, and words of its message."""

from support import KERNELS, ROOT

ADD = KERNELS / "Addition.cl"
ADD_FLOAT = ROOT / "tests/kernels/add_float_grid_stride.cl"
PERLIN = KERNELS / "PerlinNoise.cl"
HANDOUT = ROOT / "tests/kernels/perlin_handout.cl"
PARTICLES = KERNELS / "ParticleSystem.cl"
IN_PLACE = ROOT / "tests/kernels/particles_handout.cl"

BLEND = "blend of four corners"
RANGES = "group minimum and maximum"
MEMORY = "races and memory"
DIRECTION = "return (float2)(cos(angle), sin(angle));"

MISTAKES = [
    (ADD, "A[i] + B[i]", "A[i] - B[i]", "sums", "subtracts"),
    (ADD, "C[i] =", "C[i] +=", "sums", "held before"),
    (ADD, "i = get_global_id", "i = get_local_id", "every element written", "local id"),
    (ADD, "i < count", "i < count - 1", "every element written", "off by one"),
    (ADD, "i < count", "i < count / 256 * 256", "awkward sizes", "not round"),
    (ADD, "i < count", "i <= count", "bounds", "past the end of C"),
    (ADD_FLOAT, "b[i] + a[i]", "(int)(b[i] + a[i])", "sums", "fractions"),
    (ADD, "C[i] =", "C[i << 30] =", "every element written", "crashed"),

    (HANDOUT, "row * 512 + col", "row * 511 + col", "every pixel written", "never written"),
    (HANDOUT, "value = interpolate(", "value = pseudo_rand(x, y) + 0 * interpolate(", "smooth noise", "white noise"),
    (PERLIN, "(uint)corner.y);", "(uint)corner.y + get_global_id(0) * 977 + get_global_id(1));", "smooth noise", "white noise"),
    (HANDOUT, "mix(a, b, smooth_step(t))", "mix(a, b, t)", BLEND, "linear"),
    (HANDOUT, "interpolate(interpolate(p00, p10, u), interpolate(p01, p11, u), v)", "mix(interpolate(p00, p10, u), interpolate(p01, p11, u), v)", BLEND, "both axes"),
    (HANDOUT, "3 * t * t - 2 * t * t * t", "t * t", BLEND, "neither the cubic nor the quintic"),
    (HANDOUT, "(p00, p10, u), interpolate(p01,", "(p00, p01, u), interpolate(p10,", BLEND, "swapped"),
    (HANDOUT, "mix(a, b,", "mix(b, a,", BLEND, "swapped"),
    (HANDOUT, "u = x - x0, v = y - y0", "v = x - x0, u = y - y0", BLEND, "swapped"),
    (HANDOUT, "interpolate(p01, p11, u)", "interpolate(p01, p10, u)", BLEND, "used twice"),
    (HANDOUT, "float p00 =", "d00 = normalize(d00); d10 = normalize(d10); d01 = normalize(d01); d11 = normalize(d11); float p00 =", BLEND, "normalised"),
    (HANDOUT, "y1), d11)", "y1), d00)", BLEND, "wrong corner"),
    (HANDOUT, "float p00 =", "d10 = d01 = d11 = d00; float p00 =", BLEND, "wrong corner"),
    (HANDOUT, "float u =", "p00 = pseudo_rand(x0, y0); p10 = pseudo_rand(x1, y0); p01 = pseudo_rand(x0, y1); p11 = pseudo_rand(x1, y1); float u =", BLEND, "value noise"),
    (HANDOUT, "x1 = x0 + 1, y1 = y0 + 1", "x1 = x0 + 1, y1 = y0 + 1; x += 0.5f * (x == x0)", BLEND, "border"),
    (HANDOUT, "output_noise[row", "value = value / 2 + 0.5f; output_noise[row", BLEND, "shifted"),
    (HANDOUT, "random_direction(x1, y1)", "random_direction(x1 + 50, y1)", "shared corners", "differ between neighbouring cells"),
    (HANDOUT, "float p00 =", "d10 = fabs(d10); d01 = fabs(d01); d11 = fabs(d11); float p00 =", "shared corners", "sign"),
    (HANDOUT, DIRECTION, "return (float2)(pseudo_rand(x, y), pseudo_rand(y + 9, x)) * 2 - 1;", "gradient length", "not unit length"),
    (HANDOUT, "* 6.2831853f", "* 3.14159f", "gradient directions", "part of the circle"),
    (HANDOUT, DIRECTION, "return normalize((float2)(pseudo_rand(x, y), pseudo_rand(y + 9, x + 1)));", "gradient directions", "part of the circle"),
    (HANDOUT, "pseudo_rand(x, y) * 6.2831853f", "x * 12.9898f + y * 78.233f", "gradient randomness", "not random enough"),
    (HANDOUT, "pseudo_rand(x, y) * 6", "pseudo_rand(x * y + x + y, 1) * 6", "gradient randomness", "not random enough"),
    (HANDOUT, "low = values[0], high = values[0]", "low = 0, high = 0", RANGES, "starts from zero"),
    (HANDOUT, "i < 256", "i < 255", RANGES, "missed an element"),
    (PERLIN, "left > 1;", "left > 2;", RANGES, "missed an element"),
    (HANDOUT, "get_group_id(1) * 32 + get_group_id(0)", "get_group_id(1) * 16 + get_group_id(0)", RANGES, "group index"),
    (HANDOUT, "barrier(CLK_LOCAL_MEM_FENCE);", "", RANGES, "a barrier is missing"),
    (HANDOUT, "i < 256; i++", "i < 256; i += 2", RANGES, "missed an element"),
    (PERLIN, "if (col < width && row < height)", "", "other sizes", "outside the picture"),
    (PERLIN, "(INFINITY, -INFINITY)", "(0.0f, 0.0f)", "other sizes", "zero"),
    (HANDOUT, "barrier(CLK_LOCAL_MEM_FENCE); if (me == 0)", "if (me == 255)", MEMORY, "barrier is missing"),

    (PARTICLES, "(0.0f, -gravity)", "(0.0f, gravity)", "gravity", "wrong sign"),
    (PARTICLES, "acceleration * dt", "acceleration", "gravity", "multiplied by dt"),
    (PARTICLES, "dt) * damping", "dt)", "damping", "not applied"),
    (PARTICLES, "(v + acceleration * dt) * damping", "v * damping + acceleration * dt", "damping", "comes before"),
    (IN_PLACE, "p[k] + velocities[2 * id + k] * dt", "p[k] + v[k] * dt", "integration", "old velocity"),
    (IN_PLACE, "if (fabs(p[k]) > 0.9f)", "if (fabs(p[k]) > 0.9f && (k == 0 || p[k] < 0))", "ceiling", "Nothing puts it back"),
    (PARTICLES, "copysign((float2)(WALL), p)", "(float2)(WALL)", "left wall", "opposite wall"),
    (IN_PLACE, "v[k] = 0.0f;", "", "velocity reset", "not reset"),
    (PARTICLES, "outside ? (float2)(0.0f) : v", "outside ? -v : v", "velocity reset", "bounces"),
    (PARTICLES, "outside ? (float2)(0.0f) : v", "any(outside) ? (float2)(0.0f) : v", "velocity reset", "along the wall"),
    (PARTICLES, "closeness * closeness", "closeness", "wall parabola", "is linear"),
    (IN_PLACE, "a[k] -= sign", "a[k] += sign", "wall parabola", "towards"),
    (IN_PLACE, "if (j == id) continue;", "", "self-repulsion", "repels itself"),
    (PARTICLES, "|| other == me", "", "self-repulsion", "repels itself"),
    (PARTICLES, "p - positions[other]", "positions[other] - p", "repulsion direction", "towards"),
    (PARTICLES, "int other = 0", "int other = me + 1", "repulsion direction", "all the other particles"),
    (PARTICLES, "(1.0f - distance / repulsionRadius)", "(distance / repulsionRadius)", "repulsion fall-off", "closeness"),
    (PARTICLES, "? away / distance :", "? away :", "repulsion fall-off", "not normalised"),
    (PARTICLES, "push += direction", "push = direction", "several neighbours", "add up"),
    (IN_PLACE, "a[0] += push.x; a[1] += push.y;", "", "cursor", "no push"),
    (PARTICLES, "away = p - cursor", "away = cursor - p", "cursor", "towards"),
    (PARTICLES, "me = get_global_id", "me = get_local_id", "each particle", "local id"),
    (PARTICLES, "other < nrParticles", "other < min(nrParticles, 256)", "a crowd", "first 256"),
]

# Two mistakes at once: the right kernel, the edits, and every check that fails with words of its message.
PAIRS = [
    (PARTICLES, [("(0.0f, -gravity)", "(0.0f, gravity)"), ("closeness * closeness", "closeness")],
     {"gravity": "wrong sign", "wall parabola": "is linear"}),
    (ADD, [("A[i] + B[i]", "A[i] - B[get_local_id(0)]")], {"sums": "subtracts where it should add. B is read at the local id"}),
    (HANDOUT, [("mix(a, b, smooth_step(t))", "mix(a, b, t)"), ("* 6.2831853f", "* 3.14159f")],
     {BLEND: "linear", "gradient directions": "part of the circle"}),
    (HANDOUT, [("3 * t * t - 2 * t * t * t", "3 * t * t + 2 * t * t * t"), ("y1), d11)", "y1), d00)")],
     {BLEND: "3t^2 + 2t^3, so smooth_step is neither the cubic nor the quintic. A distance vector is taken from the wrong corner"}),
    (IN_PLACE, [("if (j == id) continue;", ""), ("v[k] = 0.0f;", "")], {"velocity reset": "not reset", "self-repulsion": "repels itself"}),
    (PARTICLES, [("p - positions[other]", "positions[other] - p"), ("(1.0f - distance / repulsionRadius)", "(distance / repulsionRadius)")],
     {"repulsion direction": "towards", "repulsion fall-off": "grows with the distance"}),
]
