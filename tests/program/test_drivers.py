"""Other people's drivers: old ones, GPUs and failing ones, as tests/drivers/FaultLayer.cpp imitates them."""

import os
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from mistakes import ADD
from references import crowd, particle_step, physics_flags
from support import GPGPU, KERNELS, LAYER, RUSTICL, array, edited, exhaustive, gpgpu, refused, report

WITH_GPU = LAYER | {"RUSTICL_ENABLE": "llvmpipe", "FAULT_GPU": "llvmpipe", "GPGPU_DEVICE": ""}
WITH_OLD_GPU = WITH_GPU | {"FAULT_OLD": "llvmpipe"}
CHECK = ["check", "k.cl", "--no-oclgrind"]


@pytest.fixture(autouse=True)
def right_kernel(in_scratch_folder):
    Path("k.cl").write_text("// A student's own.\n" + ADD.read_text())


def fault(what, **settings):
    return LAYER | {"FAULT": what} | {f"FAULT_{name.upper()}": str(value) for name, value in settings.items()}


def test_labs_prefer_a_gpu_and_the_checker_a_cpu():
    assert "llvmpipe" in report("k.cl", "--count", 10, env=WITH_GPU)["device"]
    assert "llvmpipe" not in report(*CHECK, env=WITH_GPU)[0]["device"]
    assert "llvmpipe" in report(*CHECK, "--device", "gpu", env=WITH_GPU)[0]["device"]
    assert "llvmpipe" in report(*CHECK, env=WITH_GPU | {"POCL_MAX_WORK_GROUP_SIZE": "64"})[0]["device"]


@pytest.mark.parametrize("command", ["k.cl --count 10", "noise x --size 4x4"])
def test_an_old_device_is_passed_over(command):
    result = gpgpu(*command.split(), env=WITH_OLD_GPU)
    assert "only OpenCL C 1.1" in result.stderr and "llvmpipe" not in result.stdout
    refused("only OpenCL C 1.1", *command.split(), "--device", "llvmpipe", env=WITH_OLD_GPU, status=3)


def test_an_old_device_is_listed_with_its_reason():
    (old,) = [device for device in report("devices", env=WITH_OLD_GPU) if not device["usable"]]
    assert "llvmpipe" in old["name"] and "needs 1.2" in old["reason"]
    refused("only OpenCL C 1.1", *CHECK, "--device", old["index"], env=WITH_OLD_GPU, status=3)


def test_rusticl_gives_the_right_noise_or_none():
    """Mesa 22.3 gives it, and 25.0 does not."""
    recipe = ["noise", "perlin()", "--size", "20x9", "--step", "0.3"]
    result = subprocess.run([GPGPU, *recipe, "-o", "found.npy"], capture_output=True, text=True, env=os.environ | RUSTICL)
    if result.returncode == 0:
        np.testing.assert_allclose(np.load("found.npy"), array(*recipe, "--backend", "sequential"), atol=1e-4)
    else:
        assert result.returncode == 3 and "computes wrong noise" in result.stderr and not Path("found.npy").exists()


@pytest.mark.parametrize("code, words", [(-42, "CL_INVALID_BINARY"), (-9999, "-9999"), (-11, "CL_BUILD_PROGRAM_FAILURE")])
def test_a_compiler_that_fails_keeps_its_log(code, words):
    for command in (["k.cl"], CHECK):
        message = gpgpu(*command, env=fault(f"clBuildProgram 0 {code}"), status=3).stderr
        assert words in message and "the driver's own words" in message and "the driver failed" in message


@pytest.mark.parametrize("what, words", [
    ("clCreateContext 1 -5", "opening the device"),
    ("clCreateContext 1 -9999", "opening the device"),
    ("clCreateContext 1 crash", "driver crashed before any kernel ran"),
    ("clCreateBuffer 5 -4", "short of memory"),
    ("clFinish 1 -5", "right fails here too"),
    ("clFinish 1 -9999", "right fails here too"),
    ("clFinish 1 crash", "right fails here too"),
    pytest.param("clFinish 1 hang", "right fails here too", marks=exhaustive),
])
def test_a_drivers_failure_is_never_a_mark(what, words):
    result = gpgpu(*CHECK, "--timeout", 10, "--csv", "marks.csv", env=fault(what), status=3)
    assert "k.cl was not checked" in result.stderr and words in result.stderr and "out of bounds" not in result.stderr
    assert result.stdout == "" and os.listdir() == ["k.cl"]


@pytest.mark.parametrize("how", [-5, "crash"])
def test_nor_is_a_failure_that_does_not_come_again(how):
    refused("the cause is unknown", *CHECK, env=fault(f"clFinish 2 {how}", once="fired", kills=1), status=3)


@pytest.mark.parametrize("code, words", [(-9999, "bad access"), (-5, "the driver is not the cause"), (-36, "the driver is not the cause")])
def test_the_checker_goes_on_after_a_kernel_kills_the_context(code, words):
    (result,) = report(*CHECK, env=fault(f"clFinish 1 {code}", after="student", kills=1), status=1)
    assert [(check["name"], check["passed"]) for check in result["checks"][1:4]] == [("arguments", True), ("every element written", False), ("sums", False)]
    assert words in result["checks"][2]["message"]


def test_stages_after_a_bad_access_get_a_fresh_context():
    (result,) = report(*CHECK, env=fault("clFinish 1 -9999", once="fired", kills=1), status=1)
    assert {check["name"]: check["passed"] for check in result["checks"][2:5]} == {"every element written": False, "sums": True, "bounds": True}


def test_a_kernel_that_crashes_the_compiler_fails_alone():
    shutil.copy(ADD, "other.cl")
    first, second = report(*CHECK, "other.cl", env=fault("clBuildProgram 1 crash", after="student"), status=1)
    assert "compiler crashed" in first["checks"][0]["message"] and second["passed"]


def test_a_lab_names_a_bad_access_and_a_drivers_crash():
    refused("bad access", "k.cl", env=fault("clFinish 1 -9999", kills=1), status=1)
    refused("a driver crashed before any kernel ran", "k.cl", env=fault("clCreateBuffer 1 crash"), status=3)
    refused("one of the drivers crashed", "noise", "x", "-o", "x.png", env=fault("clCreateContext 1 crash"), status=3)


JOBS = {
    "add": "k.cl --count 100 -o out.csv",
    "perlin": "PerlinNoise.cl --size 32x32 -o out.png",
    "particles": "ParticleSystem.cl --particles 67 --steps 1 -o out.csv",
    "grid": "ParticleSystemTuned.cl --particles 64 --steps 1 -o out.npy",
    "noise": "noise perlin() --size 32x32 --backend opencl -o out.png",
    "check": "check k.cl --no-oclgrind --csv out.csv",
}


@pytest.mark.parametrize("job, thorough", [("add", False), *(pytest.param(job, True, marks=exhaustive) for job in JOBS)])
def test_calls_fail_one_after_another(job, thorough):
    """The first call of each function; or if thorough its last too, and for one lab every single call."""
    command = JOBS[job].split()
    output = Path(command[-1])
    env = {"OCL_ICD_VENDORS": "/etc/OpenCL/vendors/pocl.icd"}  # other drivers only take time to load
    gpgpu(*command, env=env)  # a build from the cache may take other calls than the first
    gpgpu(*command, env=env | LAYER | {"FAULT_LOG": "calls"})
    right = output.read_bytes()
    calls = Counter(line for line in Path("calls").read_text().splitlines() if line.startswith("cl"))
    assert {"clCreateContext", "clBuildProgram", "clEnqueueNDRangeKernel", "clEnqueueReadBuffer"} <= calls.keys()
    os.remove("calls")
    for function, count in calls.items():
        for nth in range(1, count + 1) if thorough and job == "add" else {1, count if thorough else 1}:
            output.write_text("old")
            code = [-5, -6][(nth + len(function)) % 2]
            result = subprocess.run([GPGPU, *command], capture_output=True, text=True, env=os.environ | env | fault(f"{function} {nth} {code}"))
            seen = (function, nth, code, result.returncode, result.stderr)
            assert sorted(os.listdir()) == ["k.cl", output.name], seen
            if result.returncode == 0:  # it can do without that call, or made another
                assert output.read_bytes() == right and not function.startswith(("clCreate", "clSet", "clEnqueue", "clBuild")), seen
                continue
            assert result.returncode == 3 and output.read_bytes() in (b"old", right), seen
            assert ("CL_OUT_OF_RESOURCES" if code == -5 else "CL_OUT_OF_HOST_MEMORY") in result.stderr, seen
            assert not any(blame in result.stderr for blame in ("out of bounds", "crashed", "does not compile")), seen


def launches_of(kernel, count):
    np.save("start.npy", state := crowd(count))
    found = array(kernel, "--load", "start.npy", "--steps", 1, *physics_flags(), env=LAYER | {"FAULT_LOG": "calls"})
    np.testing.assert_allclose(found, particle_step(state), atol=1e-5)
    return [tuple(map(int, line.split()[1:])) for line in Path("calls").read_text().splitlines() if line.startswith("launch")]


@pytest.mark.parametrize("count, expected", [(1009, [(0, 960, 64), (960, 49, 49)]), (1000, [(0, 1000, 50)]), (7, [(0, 7, 7)])])
def test_a_prime_count_gets_full_groups_and_needs_no_guard(count, expected):
    Path("p.cl").write_text(edited(KERNELS / "ParticleSystem.cl", ("if (me >= nrParticles) return;", "")))
    assert launches_of("p.cl", count) == expected


@pytest.mark.parametrize("index, cause", [
    ("get_group_id(0) * get_local_size(0) + get_local_id(0)", "get_group_id"),
    pytest.param("get_global_id(0) - get_global_offset(0)", "get_global_offset", marks=exhaustive),
])
def test_a_kernel_that_counts_in_its_own_way_keeps_its_single_launch(index, cause):
    Path("p.cl").write_text(edited(KERNELS / "ParticleSystem.cl", ("get_global_id(0)", index)))
    assert launches_of("p.cl", 67) == [(0, 67, 1)]
    assert f"this kernel uses {cause}" in gpgpu("p.cl", "--particles", 67).stderr
