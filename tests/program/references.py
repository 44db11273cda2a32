"""The labs in NumPy, from their description."""

import numpy as np


def scramble(x):
    x = (x ^ (x >> 16)) * 0x85EBCA6B & 0xFFFFFFFF
    x = (x ^ (x >> 13)) * 0xC2B2AE35 & 0xFFFFFFFF
    return x ^ (x >> 16)


def perlin(width, height, scale=0.05, seed=0, improved=False):
    x, y = np.meshgrid(*(np.arange(n, dtype=np.float32) * np.float32(scale) for n in (width, height)))
    edges = np.array([1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j, 1, -1, 1, -1, 1j, -1j, 1j, -1j])
    total = np.zeros((height, width))
    for cx in (np.floor(x), np.floor(x) + 1):
        for cy in (np.floor(y), np.floor(y) + 1):
            bits = scramble(scramble(scramble(seed + 0x9E3779B9) + cx.astype(np.uint64) & 0xFFFFFFFF) + cy.astype(np.uint64) & 0xFFFFFFFF)
            random = (bits >> 8) / 2**24
            gradient = edges[(random * 12).astype(int)] if improved else np.exp(2j * np.pi * random)
            dx, dy = x.astype(float) - cx, y.astype(float) - cy
            wx, wy = (6 * t**5 - 15 * t**4 + 10 * t**3 if improved else 3 * t**2 - 2 * t**3 for t in (1 - abs(dx), 1 - abs(dy)))
            total += wx * wy * (gradient.real * dx + gradient.imag * dy)
    return total


PHYSICS = {"dt": 0.004, "damping": 0.98, "gravity": 7.0, "repulsion-radius": 0.17, "repulsion-strength": 40.0, "boundary-radius": 0.2, "boundary-strength": 90.0}
CURSOR = (0.1, -0.2)


def physics_flags(**changes):
    physics = {**PHYSICS, **{name.replace("_", "-"): value for name, value in changes.items()}}
    return [f"--{name}={value}" for name, value in physics.items()] + ["--cursor", "%s,%s" % CURSOR]


def particle_step(state, **changes):
    dt, damping, gravity, r, k, big_r, big_k = {**PHYSICS, **{name.replace("_", "-"): value for name, value in changes.items()}}.values()
    p, v = state[:, :2].astype(float), state[:, 2:].astype(float)

    def push(away, radius, power):
        d = np.linalg.norm(away, axis=-1, keepdims=True)
        return away / np.maximum(d, 1e-300) * np.maximum(1 - d / radius, 0) ** power

    a = k * push(p[:, None] - p[None], r, 1).sum(1) + big_k * push(p - CURSOR, big_r, 2) - (0, gravity)
    a += big_k * (np.maximum(1 - (0.9 + p) / big_r, 0) ** 2 - np.maximum(1 - (0.9 - p) / big_r, 0) ** 2)
    v = (v + a * dt) * damping
    p = p + v * dt
    return np.hstack([np.clip(p, -0.9, 0.9), np.where(abs(p) > 0.9, 0, v)])


def crowd(count, reach=0.9):
    return (np.random.default_rng(count).uniform(-1, 1, (count, 4)) * (reach, reach, 9, 9)).astype(np.float32)
