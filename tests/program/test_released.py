"""Files of release 1.0.0, and what that release made of them; and a handed-out course. Never regenerate tests/released."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, array, gpgpu, pixels

RELEASED = ROOT / "tests/released"


@pytest.mark.parametrize("name", ["island", "fire"])
def test_recipes_keep_their_values(name):
    found = array("noise", RELEASED / f"{name}.noise", "--size", "12x8", "--seed", 7, "--backend", "sequential")
    np.testing.assert_allclose(found, np.load(RELEASED / f"{name}.npy"), atol=1e-6)


@pytest.mark.parametrize("name", ["state.csv", "state.npy"])
def test_states_open_whole(name):
    assert np.array_equal(array("ParticleSystem.cl", "--load", RELEASED / name, "--steps", 0), np.load(RELEASED / "state.npy"))


def test_a_palette_and_a_raw_files_sidecar():
    gpgpu("noise", "x", "--size", "64x1", "--backend", "sequential", "--palette", RELEASED / "palette.csv", "-o", "ramp.png", "-o", "ramp.r16")
    assert np.array_equal(pixels("ramp.png"), pixels(RELEASED / "ramp.png"))
    assert json.loads((RELEASED / "ramp.json").read_text()).items() <= json.loads(Path("ramp.json").read_text()).items()


def test_the_starter_without_a_guard_runs_at_a_prime_count():
    assert array(RELEASED / "ParticleSystem.cl", "--particles", 67, "--steps", 1).shape == (67, 4)


def test_a_copy_of_the_tuned_kernel_still_runs():
    old, new = (array(kernel, "--particles", 999, "--steps", 3) for kernel in (RELEASED / "tuned/ParticleSystemTuned.cl", "ParticleSystemTuned.cl"))
    np.testing.assert_allclose(old, new, atol=1e-4)


def test_a_handout_of_version_1_still_knows_its_recorded_mistake():
    """It does only while the checks' inputs stay the same."""
    shutil.copytree(RELEASED / "handout", "lab")
    assert "The last row is left out" in gpgpu("check", "lab/ColumnMeans.cl", "--no-oclgrind", status=1).stdout
