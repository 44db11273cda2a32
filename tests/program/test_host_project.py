"""The project that `gpgpu new --host` writes, with the model answers in it."""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from references import particle_step, perlin, physics_flags
from support import BUILD, GPGPU, KERNELS, ROOT, edited, exhaustive, gpgpu, pixels, report, wait_until
from test_window import changes, differs, display, logged, scene, shows_a_problem, steady, window, xdotool  # noqa: F401 (display is a fixture)

LAB = str(BUILD / "src/example-host")


def lab(*arguments, program=LAB, status=0):
    result = subprocess.run([program, *map(str, arguments)], capture_output=True, text=True, timeout=300)
    assert result.returncode == status, result.stdout + result.stderr
    return result


def build_as_the_guide_says(program):
    subprocess.run([program, "new", "my lab", "--host"], check=True)
    command = next(line for line in Path("my lab/HOST.md").read_text().splitlines() if line.startswith("cmake -B build &&"))
    result = subprocess.run(command, shell=True, cwd="my lab", capture_output=True, text=True, env=os.environ | {"CMAKE_GENERATOR": "Ninja"})
    assert result.returncode == 0, result.stdout + result.stderr
    for kernel in ("PerlinNoise.cl", "ParticleSystem.cl"):
        assert "nothing to see yet" in lab(f"my lab/{kernel}", "--headless", program="my lab/build/lab").stderr
    assert "sums are right" in lab(KERNELS / "Addition.cl", program="my lab/build/lab").stdout
    return Path("my lab/build/CMakeCache.txt").read_text()


def test_it_builds_against_a_checkout():
    assert f"gpgpu_DIR:PATH={BUILD}\n" in build_as_the_guide_says(GPGPU)


@exhaustive
def test_it_builds_against_the_deb_and_so_does_the_checker():
    subprocess.run(["cpack", "-G", "DEB", "--config", BUILD / "CPackConfig.cmake", "-B", Path("out").resolve()], check=True)
    subprocess.run(["dpkg-deb", "-x", next(Path("out").glob("*.deb")), "root"], check=True)
    installed = Path("root/usr/bin/gpgpu").resolve()
    cache = build_as_the_guide_says(installed)
    assert f"gpgpu_DIR:PATH={installed.parents[1]}/" in cache and "fmt_DIR" not in cache
    lab("check", "my lab/GpuSimpleAdd.cpp", program=installed)
    assert "no mistake found" in lab("trace", "--", "my lab/build/lab", KERNELS / "Addition.cl", program=installed).stderr


def test_the_same_picture_as_gpgpus_own():
    lab(KERNELS / "PerlinNoise.cl", "--headless", "--size", "100x70", "--scale", 0.1, "-o", "mine.npy")
    np.testing.assert_allclose(np.load("mine.npy"), perlin(100, 70, 0.1), atol=1e-5)
    gpgpu("PerlinNoise.cl", "--headless", "--size", "100x70", "--scale", 0.1, "-o", "ours.png")
    assert np.array_equal(pixels("perlin_noise.png"), pixels("ours.png"))


def test_the_vbos_follow_the_reference():
    for steps in (0, 2):
        lab(KERNELS / "ParticleSystem.cl", "--headless", "--particles", 300, "--steps", steps, *physics_flags(), "-o", f"{steps}.npy")
    np.testing.assert_allclose(np.load("2.npy"), particle_step(particle_step(np.load("0.npy"))), atol=1e-4)


def test_a_program_that_is_built_already_can_be_checked():
    (result,) = report("check", ROOT / "src/labs/GpuParticleSystem.cpp", "--program", LAB, env={"CXX": "/none"})
    assert result["passed"] and len(result["checks"]) > 10


def test_a_failed_call_points_to_the_tools_and_the_trace_explains_it():
    Path("k.cl").write_text(edited(KERNELS / "Addition.cl", ("const uint count", "const ulong count")))
    assert "gpgpu trace" in lab("k.cl", status=1).stderr
    assert "declared as ulong" in gpgpu("trace", "--", LAB, "k.cl", status=1).stderr
    assert "--size is for the perlin lab" in lab("k.cl", "--size", "8x8", status=2).stderr


def test_particles_in_the_window():
    with window(KERNELS / "ParticleSystem.cl", "--particles", 400, program=[LAB]):
        xdotool("key", "space", "r")
        start = steady()
        changes("key", "space")
        xdotool("key", "space", "r", "s")
        wait_until(lambda: np.array_equal(start, scene()))
        logged("Wrote particles.png")
    assert pixels("particles.png").shape == (720, 720, 3)


@exhaustive
def test_the_terrain_follows_the_kernel_and_outlives_a_failure():
    shutil.copy(KERNELS / "PerlinNoise.cl", "k.cl")
    with window("k.cl", "--size", "96x96", program=[LAB]):
        start = steady()
        Path("k.cl").write_text(edited(KERNELS / "PerlinNoise.cl", ("const uint seed) { local", "const uint seed, int more) { local")))
        logged("clEnqueueNDRangeKernel failed")
        wait_until(shows_a_problem)
        Path("k.cl").write_text(edited(KERNELS / "PerlinNoise.cl", ("* scale, seed", "* scale * 3, seed")))
        wait_until(lambda: differs(start, scene()) and not shows_a_problem())
