"""`gpgpu check` on host classes."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from host_mistakes import HOST_MISTAKES, HOSTS, PARTICLES, PERLIN
from support import BUILD, GPGPU, LAYER, ROOT, RUSTICL, edited, exhaustive, gpgpu, refused, report, sampled

OWN_KERNELS = {
    "perlin_mapping": ("PerlinNoise.cl", (ROOT / "tests/kernels/perlin_handout.cl").read_text()),
    "particles_mapping": ("ParticleSystem.cl", "kernel void updateParticles(uint n, float2 cursor, float me, global float* velocities, global float* positions) {}"),
}


@pytest.fixture(scope="module")
def quick_compiler(tmp_path_factory):
    """With the header compiled once, as in a student's project."""
    header = tmp_path_factory.mktemp("header") / "all.h"
    header.write_text("".join(f"#include <{name}>\n" for name in ("gpgpu/GpuApplication.h", "algorithm", "cmath")))
    subprocess.run(["g++", "-std=c++20", "-g1", "-pthread", "-D_GLIBCXX_ASSERTIONS", "-I", BUILD / "include", "-x", "c++-header", header], check=True)
    return {"CXX": f"g++ -include {header}", "OCL_ICD_VENDORS": "/etc/OpenCL/vendors/pocl.icd"}


def failure(text, *flags, status=1, **options):
    Path("mine.cpp").write_text(text)
    (result,) = report("check", "mine.cpp", *flags, status=status, **options)
    (failed,) = [check for check in result["checks"] if not check["passed"]]
    assert not result["passed"] and failed["name"] not in result["waiting"]
    return failed["name"], failed["message"]


@pytest.mark.parametrize("path", sampled(sorted(HOSTS.glob("*.cpp")) + sorted((ROOT / "src/labs").glob("Gpu*.cpp")), every=5), ids=lambda path: path.stem)
def test_right_classes_pass(path, quick_compiler):
    for file in path.parent.glob(path.stem + ".*"):
        shutil.copy(file, ".")
    if path.stem in OWN_KERNELS:
        Path(OWN_KERNELS[path.stem][0]).write_text(OWN_KERNELS[path.stem][1])
    before = sorted(os.listdir())
    (result,) = report("check", path.name, env=quick_compiler)
    assert result["passed"] and not result["waiting"] and sorted(os.listdir()) == before
    if path.stem.startswith("Gpu") or path.stem.endswith("plain"):
        assert {check["status"] for check in result["checks"]} == {"passed"}


@pytest.mark.parametrize("path, edits, stage, words", sampled(HOST_MISTAKES, every=20), ids=[f"{stage}: {words}" for _, _, stage, words in HOST_MISTAKES])
def test_mistakes_are_named(path, edits, stage, words, quick_compiler):
    name, message = failure(edited(path, *edits), env=quick_compiler)
    assert name == stage and words in message, message


@exhaustive
def test_a_launch_that_is_rounded_up_needs_a_guard_in_the_students_kernel(quick_compiler):
    text = edited(PARTICLES, ("NDRange(nrParticles)", "NDRange(1024), cl::NDRange(64)"))
    starter = ROOT / "kernels/exercises/ParticleSystem.cl"
    Path("ParticleSystem.cl").write_text(edited(starter, ("if (me >= nrParticles)", "if (false)")))
    assert "Your kernel has no guard" in failure(text, env=quick_compiler)[1]
    shutil.copy(starter, ".")
    gpgpu("check", "mine.cpp", env=quick_compiler)


def line_of(text, words):
    return f"mine.cpp:{text[:text.index(words)].count(chr(10)) + 1}: "


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
@exhaustive
def test_an_error_in_a_template_comes_down_to_the_students_line(compiler):
    text = edited(PERLIN, ("ShowTerrain(", "std::sort(&noiseBuffer, &noiseBuffer + 1);\nShowTerrain("))
    name, message = failure(text, status=2, env={"CXX": compiler})
    assert name == "compiles" and line_of(text, "std::sort") + "std::sort" in message and len(message) < 700


@pytest.mark.parametrize("old, new, words", sampled([
    ("minima[0];", "minima[0]", "mine.cpp:3"),
    ("void GpuPerlinNoise::Run() {", "void GpuPerlinNoise::Run() { void Helper(); Helper();", "'Helper()' is declared and never defined"),
    ("void Run() override;", "void Run() override; virtual void Other() = 0;", "must define the class"),
], every=3))
def test_a_class_that_does_not_build(old, new, words, quick_compiler):
    name, message = failure(edited(PERLIN, (old, new)), status=2, env=quick_compiler)
    assert name == "compiles" and words in message and "gpgpu-check" not in message, message


@pytest.mark.parametrize("code, words", sampled([
    ("*static_cast<volatile int*>(nullptr) = 1;", "crashed"),
    ("struct { int operator()(int n) { return (*this)(n + 1) + 1; } } endless; endless(0);", "calls itself"),
], every=2))
def test_a_crash_is_explained_with_its_line(code, words, quick_compiler):
    text = edited(PERLIN, ("ShowTerrain(", code + "\nShowTerrain("))
    message = failure(text, env=quick_compiler)[1]
    assert words in message and line_of(text, code) in message, message


@exhaustive
def test_an_endless_loop(quick_compiler):
    text = edited(PERLIN, ("std::vector<float> minima", "for (volatile int k = 1; k;) {} std::vector<float> minima"))
    assert "timed out after 8 s" in failure(text, "--timeout", 8, env=quick_compiler)[1]


@exhaustive
def test_starters_fail_at_their_first_gap_as_editors_save_them(quick_compiler):
    gpgpu("new", "my lab", "--host")
    texts = {path.name: path.read_text() for path in Path("my lab").glob("Gpu*")}
    for name, text in texts.items():
        Path("my lab", name).write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    os.remove("my lab/GpuPerlinNoise.h")  # a hand-in of the .cpp alone
    for name in ("Addition.cl", "PerlinNoise.cl", "ParticleSystem.cl"):
        os.remove(Path("my lab", name))
    assert [Path(result["file"]).name for result in report("check", "my lab", status=3, env={"CXX": "/none"})] == ["GpuParticleSystem.cpp", "GpuSimpleAdd.cpp"]
    for result in report("check", "my lab/GpuPerlinNoise.cpp", "my lab/GpuParticleSystem.cpp", status=1, env=quick_compiler):
        assert result["checks"][-1]["name"] in next(line for line in texts[Path(result["file"]).name].splitlines() if "GAP 1" in line)


def test_without_a_compiler_it_says_what_went_unchecked():
    os.mkdir("bin")
    os.symlink(shutil.which("ld"), "bin/ld")
    kernel, host = report("check", ROOT / "kernels/Addition.cl", PERLIN, status=3, env={"PATH": os.path.abspath("bin")})
    assert kernel["passed"] and not host["passed"]
    assert host["checks"][0]["status"] == "skipped" and "apt install g++" in host["checks"][0]["message"]
    shutil.copy(GPGPU, "alone")
    assert "no library to build a class against" in subprocess.run(["./alone", "check", PERLIN], capture_output=True, text=True).stdout


def test_a_file_that_is_no_class():
    assert "gpgpu trace" in failure("int main() {}", status=2)[1]
    shutil.copy(ROOT / "kernels/Addition.cl", "kernel.cpp")
    assert report("check", "kernel.cpp", "--no-oclgrind")[0]["lab"] == "add"


@exhaustive
def test_a_drivers_failure_is_no_mark(quick_compiler):
    refused("was not checked", "check", PARTICLES, status=3, env=quick_compiler | LAYER | {"FAULT": "clCreateContext 1 -5"})


@exhaustive
def test_on_a_second_runtime(quick_compiler):
    assert report("check", PARTICLES, env={"CXX": quick_compiler["CXX"]} | RUSTICL)[0]["passed"]
