"""Every shipped lab kernel against a host reference, on every runtime and in both shapes."""

import numpy as np
import pytest
from references import crowd, particle_step, perlin, physics_flags
from support import KERNELS, RUSTICL, array, exhaustive, needs_oclgrind, under_oclgrind

RUNTIMES = {
    "pocl": array,
    "pocl, groups of 12": lambda *a: array(*a, env={"POCL_MAX_WORK_GROUP_SIZE": "12"}),
    "pocl, groups of 1": lambda *a: array(*a, env={"POCL_MAX_WORK_GROUP_SIZE": "1"}),
    "rusticl": lambda *a: array(*a, env=RUSTICL),
    "oclgrind": lambda *a: under_oclgrind("--no-guards", *a),
    "oclgrind, groups of 64": lambda *a: under_oclgrind("--no-guards", *a, limit=64),
}
SHAPES = [("", 1), ("Tuned", 1), ("Tuned", 16)]


@pytest.fixture(params=[pytest.param(name, marks=[exhaustive] * ("groups of" in name) + [needs_oclgrind] * ("oclgrind" in name)) for name in RUNTIMES])
def run(request):
    return RUNTIMES[request.param]


def test_addition(run):
    a, b, c = run(KERNELS / "Addition.cl", "--count", 1001).T
    assert len(set(a)) > 500 and np.array_equal(a + b, c)


@pytest.mark.parametrize("variant, lanes", SHAPES)
def test_perlin(run, variant, lanes):
    found = run(KERNELS / f"PerlinNoise{variant}.cl", "--size", "37x35", "--scale", 0.11, "--seed", 5, "--lanes", lanes)
    np.testing.assert_allclose(found, perlin(37, 35, 0.11, 5), atol=1e-5)


@pytest.mark.parametrize("variant, lanes", SHAPES)
def test_particles(run, variant, lanes):
    np.save("start.npy", state := crowd(150))
    found = run(KERNELS / f"ParticleSystem{variant}.cl", "--load", "start.npy", "--steps", 2, *physics_flags(), "--lanes", lanes)
    np.testing.assert_allclose(found, particle_step(particle_step(state)), atol=1e-5)
