"""The labs, the checker and the noise on Intel's OpenCL runtime, with Khronos's loader. scripts/test-vendors runs this."""

import subprocess
from pathlib import Path

import pytest
from mistakes import MEMORY, MISTAKES
from support import BUILD, array, edited, report
from test_check import RIGHT, check, failures
from test_course import compare_with_numpy
from test_runtimes import test_addition, test_particles, test_perlin  # noqa: F401 (they run here too)


@pytest.fixture(autouse=True)
def on_intel(in_scratch_folder, monkeypatch):
    Path("intel.icd").write_text(f"{BUILD}/tools/lib/libintelocl.so\n")
    monkeypatch.setenv("OCL_ICD_VENDORS", str(Path.cwd()))
    monkeypatch.setenv("LD_LIBRARY_PATH", f"{BUILD}/tools/lib")
    monkeypatch.delenv("GPGPU_DEVICE")


@pytest.fixture
def run():
    return array


def test_it_is_the_only_device():
    assert [device["platform"] for device in report("devices")] == ["Intel(R) OpenCL"]


@pytest.mark.parametrize("name", RIGHT)
def test_right_kernels_pass(name):
    assert failures(check(RIGHT[name], "--no-oclgrind", status=0)) == []


@pytest.mark.parametrize("path, old, new, stage, words", [mistake for mistake in MISTAKES if mistake[3] != MEMORY][::3])
def test_mistakes_are_named(path, old, new, stage, words):
    name, message = failures(check(edited(path, (old, new)), "--no-oclgrind", status=1))[0]
    # This runtime's normalize() makes NaN of a zero vector, which an earlier stage names.
    assert name == ("every pixel written" if words == "normalised" else stage) and words in message, message


@pytest.mark.parametrize("name", ["blur", "nbody", "radix-sort", "sort-fast", "matmul-fast"])
def test_solutions(name):
    compare_with_numpy(name, "solution.cl")


@pytest.mark.parametrize("lanes", [1, 16])
def test_golden_noise(lanes):
    result = subprocess.run([BUILD / "tests/device-tests", f"--gtest_filter=*GoldenValues/{lanes}"], capture_output=True, text=True)
    assert result.returncode == 0 and "PASSED  ] 1 test" in result.stdout, result.stdout
