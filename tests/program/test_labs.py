import os
import re
from pathlib import Path

import numpy as np
import pytest
from references import crowd, particle_step, perlin, physics_flags
from support import KERNELS, ROOT, array, edited, exhaustive, gpgpu, pixels, refused, report, sampled

PERLINS = ["PerlinNoise.cl", "PerlinNoiseTuned.cl"]
PARTICLES = ["ParticleSystem.cl", "ParticleSystemTuned.cl"]
HANDOUT = ROOT / "tests/kernels/perlin_handout.cl"


def test_devices():
    (device,) = report("devices")
    assert device["type"] == "CPU" and device["compute_units"] >= 1 and device["max_work_group_size"] >= 256
    assert "no devices" in gpgpu("devices").stdout  # rusticl, which is not switched on
    assert report("Addition.cl", "--device", "POCL")["device"] == report("Addition.cl", "--device", 0)["device"] == device["name"]
    refused(device["name"], "Addition.cl", "--device", "no such", status=3)


def test_no_driver(tmp_path):
    nothing = {"OCL_ICD_VENDORS": str(tmp_path)}
    refused("apt install", "Addition.cl", status=3, env=nothing)
    refused("apt install", "check", "Addition.cl", status=3, env=nothing)
    assert "the host computes" in gpgpu("noise", "perlin()", "--size", "8x8", env=nothing).stderr


@pytest.mark.parametrize("signature, body", [
    ("global double* a, global double* b, global double* c, const unsigned int n", "if (i < n) c[i] = a[i] + b[i];"),
    ("ulong length, global float* sum, global const float* u, global const float* v", "if (i < length) sum[i] = u[i] + v[i];"),
    ("global int* x, global int* y, global int* z", "z[i] = x[i] + y[i];"),
])
def test_a_tutorials_vector_add(signature, body):
    Path("t.cl").write_text(f"kernel void vadd({signature}) {{ size_t i = get_global_id(0); {body} }}")
    assert report("t.cl", "--lab", "add", "--entry", "vadd", "--count", 1003)["verified"]
    assert report("t.cl", "--count", 1003)["entry"] == "vadd"


@pytest.mark.parametrize("old, new, status, words", [
    ("A[i] + B[i]", "A[i] + B[i] + (i == 77)", 1, "C[77] should be"),
    ("if (i < count)", "", 1, "past the end of C"),
    ("C[i] =", "C[i << 30] =", 1, "gpgpu check"),
    ("A[i] + B[i]", "A[i] + oops", 2, "my kernel.cl:11"),
    ("uint count) {", "uint count, float speed) { C[0] *= speed;", 2, "no argument 'speed'"),
])
def test_a_wrong_kernel(old, new, status, words):
    Path("my kernel.cl").write_text(edited(KERNELS / "Addition.cl", (old, new)))
    refused(words, "my kernel.cl", "--count", 1000, status=status)


def test_headers_are_read_afresh_and_named_in_errors():
    os.mkdir("a folder")
    Path("a folder/k.cl").write_text('#include "op.h"\n' + edited(KERNELS / "Addition.cl", ("A[i] + B[i]", "OP(A[i], B[i])")))
    for header, status, words in [("#define OP(a, b) a + b", 0, ""), ("#define OP(a, b) a - b", 1, "should be"), ("\n\noops;", 2, "op.h:3")]:
        Path("a folder/op.h").write_text(header)
        refused(words, "a folder\\k.cl", status=status)


def test_shipped_kernels_use_no_doubles():
    for kernel in KERNELS.rglob("*.[ch]*"):
        code = "\n".join(line.split("//")[0] for line in kernel.read_text().splitlines())
        assert not re.findall(r"(?<![\w.])\d+\.\d*(?:e-?\d+)?(?![\w.])|\bdouble", code), kernel


@pytest.mark.parametrize("kernel", PERLINS)
@pytest.mark.parametrize("width, height, scale", sampled([(512, 512, 0.05), (257, 257, 1.37), (1, 100000, 0.05), (100, 90000, 0.01)], every=4))
def test_perlin_png_and_range(kernel, width, height, scale):
    result = report(kernel, "--size", f"{width}x{height}", "--scale", scale, "-o", "p.png", "-o", "p.npy")
    values = np.load("p.npy").astype(float)
    assert abs(values[:, :3] - perlin(min(width, 3), height, scale)).max() < 1e-5
    assert abs(values[:600] - perlin(width, min(height, 600), scale)).max() < 1e-5
    assert (result["min"], result["max"]) == (values.min(), values.max())
    assert np.array_equal(pixels("p.png"), np.floor(255 * (values - values.min()) / np.ptp(values) + 0.5))


@exhaustive
def test_perlin_options():
    for kernel in PERLINS:
        np.testing.assert_allclose(array(kernel, "--improved"), perlin(512, 512, improved=True), atol=1e-5)
    plain, tuned = (array(kernel, "--hash", "sine") for kernel in PERLINS)
    np.testing.assert_allclose(plain, tuned, atol=1e-4)
    assert abs(plain - perlin(512, 512)).max() > 0.3
    assert abs(array(PERLINS[0], "--seed", 2**40) - perlin(512, 512)).max() > 0.3


def test_perlin_corner_cases():
    assert "whole numbers" in gpgpu("PerlinNoise.cl", "--scale", 1).stderr
    assert (pixels("perlin_noise.png") == 128).all()
    assert "mid-grey" in gpgpu("PerlinNoise.cl", "--size", "1x1").stderr
    Path("low.cl").write_text(edited(KERNELS / "PerlinNoise.cl", ("* scale, seed);", "* scale, seed) - 5.0f;")))
    assert report("low.cl", "--size", "33x33")["max"] < -4
    Path("nan.cl").write_text(edited(KERNELS / "PerlinNoise.cl", ("] = value;", "] = col == 7 && row == 9 ? NAN : value;")))
    refused("(col 7, row 9)", "nan.cl", status=1)


def test_a_flat_picture_replaces_only_a_file_that_was_named():
    starter = KERNELS / "exercises/PerlinNoise.cl"
    Path("perlin_noise.png").write_text("mine")
    assert report(starter)["outputs"] == [] and Path("perlin_noise.png").read_text() == "mine"
    gpgpu(starter, "-o", "perlin_noise.png")
    assert (pixels("perlin_noise.png") == 128).all()


def test_a_students_16x16_kernel():
    assert report(HANDOUT)["max"] > 0.5
    refused("limit on", HANDOUT, status=3, env={"POCL_MAX_WORK_GROUP_SIZE": "64"})
    refused("--size 512x512", HANDOUT, "--size", "64x64")


@pytest.mark.parametrize("kernel", PARTICLES)
@pytest.mark.parametrize("count, reach, radius", [(1, 0.9, 0.1), (1500, 0.002, 0.01), (700, 1.2, 0.05), (300, 0.9, 5), (300, 0.9, 1e-6)])
def test_no_neighbour_is_dropped(kernel, count, reach, radius):
    np.save("start.npy", state := crowd(count, reach))
    found = array(kernel, "--load", "start.npy", "--steps", 1, *physics_flags(repulsion_radius=radius, repulsion_strength=1))
    np.testing.assert_allclose(found, particle_step(state, repulsion_radius=radius, repulsion_strength=1), rtol=1e-5, atol=1e-5)


def test_coincident_particles_part_alike_in_both_kernels():
    np.save("start.npy", np.array([[0.3, 0.3, 0, 0]] * 5 + [[0.1, -0.2, 0, 0]]))
    plain, tuned = (array(kernel, "--load", "start.npy", "--steps", 3, *physics_flags()) for kernel in PARTICLES)
    assert len({tuple(row[:2]) for row in plain}) == 6
    np.testing.assert_allclose(plain, tuned, atol=1e-3, equal_nan=False)


def test_tuned_runs_repeat_exactly_and_resume_from_either_format():
    common = ["ParticleSystemTuned.cl", "--particles", 9000]
    whole = array(*common, "--steps", 400)
    gpgpu(*common, "--steps", 250, "-o", "half.csv", "-o", "half.npy")
    assert Path("half.csv").read_text().startswith("x,y,vx,vy\n")
    for half in ("half.csv", "half.npy"):
        assert np.array_equal(array(*common, "--load", half, "--steps", 150), whole)


@pytest.mark.parametrize("kernel, count", [("ParticleSystem.cl", 1000), ("ParticleSystemTuned.cl", 8000)])
@exhaustive
def test_the_liquid_comes_to_rest_as_a_level_pool(kernel, count):
    x, y, vx, vy = array(kernel, "--particles", count, "--seconds", 7).T
    surface = [y[abs(x - middle) < 0.15].max() for middle in (-0.6, -0.3, 0, 0.3, 0.6)]
    assert 1 / 3 < (np.mean(surface) + 0.9) / 1.8 < 1 / 2 and np.ptp(surface) < 0.07
    assert np.hypot(vx, vy).max() < 0.1
    assert 0.45 < np.mean(y < (np.mean(surface) - 0.9) / 2) < 0.58  # about as dense below as above


@pytest.mark.parametrize("arguments, words, status", [
    ("PerlinNoise.cl --size 0x5", "from 1 to", 2),
    ("PerlinNoise.cl --size 99999x99999", "16384x16384", 2),
    ("PerlinNoise.cl --scale nan", "--scale", 2),
    ("PerlinNoise.cl --scale 0,05", "decimal point", 2),
    ("PerlinNoise.cl --particles 5", "particles lab", 2),
    ("PerlinNoise.cl --improve", "did you mean '--improved'", 2),
    ("PerlinNoise.cl -o a.jpg", ".png", 2),
    ("PerlinNoise.cl -o nowhere/a.png", "no folder", 3),
    ("PerlinNoise.cl --screenshot a.png", "xvfb-run", 3),
    ("PerlinNois.cl", "PerlinNoise.cl", 2),
    ("ParticleSystem.cl --dt -1", "--dt", 2),
    ("ParticleSystem.cl --particles 99999999999999999999", "16777216", 2),
    ("chek", "did you mean 'check'", 2),
])
def test_bad_usage(arguments, words, status):
    refused(words, *arguments.split(), status=status)
    assert os.listdir() == []


def test_what_does_not_fit_the_device_says_what_would():
    refused("at most", "Addition.cl", "--count", 2**27, env={"POCL_MEMORY_LIMIT": "1"})
