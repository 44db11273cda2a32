"""What each exercise computes, by NumPy and in double precision. A function takes its exercise's names, and returns its outputs."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view


def blocks(x, size):
    return np.split(x, range(size, len(x), size))


def exclusive(x):
    return np.cumsum(x) - x


def mandelbrot(width, height, left, top, pitch, limit):
    c = left + pitch * np.arange(width) + 1j * (top + pitch * np.arange(height))[:, None]
    z, steps = np.zeros_like(c), np.zeros(c.shape)
    for _ in range(limit):
        going = abs(z) <= 2
        z[going] = z[going] ** 2 + c[going]
        steps += going
    return {"steps": steps}


def monte_carlo(n, darts, seed):
    bits = (seed + np.arange(n, dtype=np.uint64)[:, None] + 0x9E3779B9 * np.arange(1, 2 * darts + 1, dtype=np.uint64)).astype(np.uint32)
    bits = (bits ^ bits >> 16) * np.uint32(0x85EBCA6B)
    bits = (bits ^ bits >> 13) * np.uint32(0xC2B2AE35)
    numbers = (bits >> 8) / 2**24
    return {"hits": (np.hypot(numbers[:, ::2], numbers[:, 1::2]) < 1).sum(1)}


def struct_of_arrays(bodies):
    fields = bodies.reshape(-1, 8).T
    return {"fields": fields, "energy": fields[6] * (fields[3:6] ** 2).sum(0) / 2}


def heat(heat, rate, steps):
    for _ in range(steps):
        around = np.pad(heat, 1, "edge")
        heat = heat + rate * (np.diff(around, 2, 0)[:, 1:-1] + np.diff(around, 2, 1)[1:-1])
    return {"heat": heat}


def sparse(starts, columns, values, x):
    starts = starts.astype(int)
    assert starts[0] == 0 and 0 in np.diff(starts) and np.diff(starts).min() >= 0
    dense = np.zeros((len(x), len(x)))
    np.add.at(dense, (np.repeat(np.arange(len(x)), np.diff(starts)), columns[:starts[-1]].astype(int)), values[:starts[-1]])
    return {"y": dense @ x}


def nbody(positions, velocities, masses, dt, SOFTENING):
    d = positions[None] - positions[:, None]
    accelerations = (masses[:, None] * d / ((d**2).sum(2, keepdims=True) + SOFTENING) ** 1.5).sum(1)
    velocities = velocities + accelerations * dt
    return {"accelerations": accelerations, "velocities": velocities, "positions": positions + velocities * dt}


def softmax(scores):
    assert scores.max() > 89 and scores.max(1).min() < -104  # beyond a float's exp(), and within a double's
    return {"shares": np.exp(scores) / np.exp(scores).sum(1, keepdims=True)}


def find_race(x, GROUP, ROUNDS):
    rings = x.reshape(-1, GROUP)
    for _ in range(ROUNDS):
        rings = (np.roll(rings, 1, 1) + 2 * rings + np.roll(rings, -1, 1)) / 4
    return {"smooth": rings.ravel(), "peaks": (rings > 0.5).sum(1)}


def find_barrier(x, GROUP):
    sizes = np.pad(abs(x), (0, -len(x) % GROUP), constant_values=100).reshape(-1, GROUP)
    return {"gaps": (sizes - sizes[:, ::-1]).ravel()[:len(x)]}


def each(names, function):
    return dict.fromkeys(names.split(), function)


NUMPY = {
    "saxpy": lambda a, x, y: {"y": a * x + y},
    "grid-stride": lambda x, factor: {"x": x * factor},
    "crop": lambda picture, left, top, width, height: {"cropped": picture[top:top + height, left:left + width]},
    "grey": lambda colour: {"grey": colour @ [0.299, 0.587, 0.114, 0] / 255},
    "mandelbrot": mandelbrot,
    "monte-carlo": monte_carlo,
    "struct-of-arrays": struct_of_arrays,
    **each("transpose-naive transpose-tiled transpose-padded", lambda in_: {"out": in_.T}),
    "local-memory": lambda x, GROUP: {"x": np.concatenate([block[::-1] for block in blocks(x, GROUP)])},
    "convolution": lambda signal, weights: {"out": np.correlate(signal, weights, "same")},
    "blur": lambda picture: {"blurred": sliding_window_view(np.pad(picture, 2, "edge"), (5, 5)).mean((2, 3))},
    "heat": heat,
    **each("histogram-global histogram-local", lambda bytes: {"bins": np.bincount(bytes.astype(int), minlength=256)}),
    **each("sum sum-fast", lambda x: {"total": [x.sum()]}),
    "dot-product": lambda a, b: {"result": [a @ b]},
    "scan-group": lambda x, GROUP: {"sums": np.concatenate([exclusive(block) for block in blocks(x, GROUP)])},
    **each("scan scan-fast", lambda x: {"sums": exclusive(x)}),
    "compact": lambda x: {"kept": x[x > 0], "count": [(x > 0).sum()]},
    **each("radix-sort sort-fast", lambda keys: {"keys": np.sort(keys)}),
    **each("matmul-naive matmul-tiled matmul-registers matmul-fast", lambda a, b: {"c": a @ b}),
    "sparse": sparse,
    "nbody": nbody,
    "softmax": softmax,
    "find-race": find_race,
    "find-index": lambda picture, share: {"moved": picture + share * np.diff(picture, append=picture[:, -1:])},
    "find-barrier": find_barrier,
}
