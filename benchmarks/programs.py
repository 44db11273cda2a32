"""Times whole programs: the labs' plain and tuned kernels, LAMMPS, start-up, and the tracer. Prints Markdown tables.

Usage: programs.py BUILD_FOLDER [labs] [start-up] [trace]
"""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
GPGPU = str(BUILD / "gpgpu")
LAMMPS_INPUT = Path(__file__).resolve().with_name("particles.lmp")
STRENGTH, DT, STEPS = 1, 1e-4, 50

# 22 nodes: five kinds of source, three fractals and a warp.
TERRAIN = """
hills = billow(perlin(seed=1), octaves=4)
peaks = ridged(simplex(seed=2), octaves=6)
cracks = clamp(voronoi(output=edge), 0, 0.2)
mask = fbm(value(frequency=0.4), octaves=3)
land = select(scale_bias(hills, 0.3, -0.2), terrace(peaks, [0, 0.5, 1]), mask, 0, 2, 0.2)
displace(max(land + cracks, abs(mask)), 0.1 * perlin(seed=3), 0.1 * white())
"""


def run(*command: object, cache: str = "") -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, **({"POCL_CACHE_DIR": cache} if cache else {})}
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, check=True, env=environment)


def race(rounds: int, *contenders: Callable[[], float]) -> list[float]:
    """Each contender's median, taken in turns."""
    results = [[contender() for contender in contenders] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*results)]


def perlin_ms(kernel: str) -> float:
    report = json.loads(run(GPGPU, kernel, "--size", "2048x2048", "--repeat", 3, "--headless", "--json").stdout)
    return float(report["kernel_ms"])


def particle_command(kernel: str, count: int, steps: int, repeat: int) -> list[object]:
    radius = 0.011 * (100_000 / count) ** 0.5
    return [GPGPU, kernel, "--particles", count, "--layout", "uniform", "--repulsion-radius", radius,
            "--repulsion-strength", STRENGTH, "--dt", DT, "--steps", steps, "--repeat", repeat, "--headless", "--json"]


def step_ms(kernel: str, count: int, steps: int, repeat: int) -> float:
    return float(json.loads(run(*particle_command(kernel, count, steps, repeat)).stdout)["step_ms"])


def lammps_step_ms() -> float:
    variables = {"count": 100_000, "radius": 0.011, "strength": STRENGTH, "dt": DT, "steps": STEPS}
    log = run("mpirun", "--allow-run-as-root", "--oversubscribe", "-np", 2, "lmp", "-log", "none",
              "-in", LAMMPS_INPUT,
              *[word for name, value in variables.items() for word in ("-var", name, value)]).stdout
    return float(re.findall(r"Loop time of (\S+)", log)[0]) * 1000 / STEPS


def labs() -> None:
    tuned = "ParticleSystemTuned.cl"
    plain_perlin, tuned_perlin = race(3, lambda: perlin_ms("PerlinNoise.cl"), lambda: perlin_ms("PerlinNoiseTuned.cl"))
    grid, lammps = race(7, lambda: step_ms(tuned, 100_000, STEPS, 3), lammps_step_ms)
    grid_again, pairs, million = race(3, lambda: step_ms(tuned, 100_000, STEPS, 3), lambda: step_ms("ParticleSystem.cl", 100_000, 1, 1),
                                      lambda: step_ms(tuned, 1_000_000, STEPS, 1))
    peak = int(run("/usr/bin/time", "-f", "%M", *particle_command(tuned, 1_000_000, 5, 1)).stderr.split()[-1])
    print("| Work | ms | Against | ms | Ratio |\n|---|--:|---|--:|--:|")
    for work, ours, other, theirs in [("Tuned Perlin, 2048x2048", tuned_perlin, "the plain kernel", plain_perlin),
                                      ("Grid step, 100,000 particles", grid_again, "all pairs", pairs),
                                      ("Grid step, 100,000 particles", grid, "LAMMPS on two ranks", lammps),
                                      ("Grid step, 100,000 particles", grid_again, f"a million, in {peak * 1024 / 1e6:.0f} MB", million)]:
        print(f"| {work} | {ours:.2f} | {other} | {theirs:.1f} | {theirs / ours:.1f} |")


def start_up() -> None:
    def seconds(command: list[str], cold: bool) -> float:
        with tempfile.TemporaryDirectory() as empty_cache:
            start = time.perf_counter()
            run(*command, cache=empty_cache if cold else "")
            return time.perf_counter() - start

    empty = [str(BUILD / "benchmarks/empty-program")]
    print("| From start to exit | gpgpu, s | Empty OpenCL program, s | Ratio |\n|---|--:|--:|--:|")
    for work, recipe, cold in [("512x512 PNG of `fbm(perlin())`, warm cache", "fbm(perlin())", False),
                               ("512x512 PNG of a 22-node recipe, warm cache", TERRAIN, False),
                               ("The same, first run", TERRAIN, True)]:
        ours, theirs = race(7, lambda: seconds([GPGPU, "noise", recipe, "-o", "noise.png"], cold), lambda: seconds(empty, cold))
        print(f"| {work} | {ours:.3f} | {theirs:.3f} | {ours / theirs:.2f} |")


def trace() -> None:
    def seconds(*command: object) -> float:
        start = time.perf_counter()
        run(*command)
        return time.perf_counter() - start

    print("| Tuned particles, from start to exit | Traced, s | Plain, s | Ratio |\n|---|--:|--:|--:|")
    for count, steps in [(1000, 10_000), (6000, 5000), (100_000, 400)]:
        lab = [GPGPU, "ParticleSystemTuned.cl", "--particles", count, "--steps", steps, "--headless"]
        traced, plain = race(15, lambda: seconds(GPGPU, "trace", "--", *lab), lambda: seconds(*lab))
        print(f"| {count:,} particles, {steps:,} steps | {traced:.2f} | {plain:.2f} | {traced / plain:.2f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name, measure in {"labs": labs, "start-up": start_up, "trace": trace}.items():
            if name in sys.argv[2:] or len(sys.argv) == 2:
                measure()
                print()
