"""The Windows zip under Wine. scripts/test-windows builds it and runs this."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from mistakes import ADD
from support import BUILD, COURSE, edited, gpgpu, pixels
from test_window import changes, display, window, xdotool  # noqa: F401 (display is a fixture)

FOLDER = "\u041c\u043e\u0439 \u5b9f\u9a8c lab"


@pytest.fixture(autouse=True)
def unzipped(display, monkeypatch):  # noqa: F811
    monkeypatch.setenv("WINEPREFIX", str(BUILD / "windows/wine"))
    monkeypatch.setenv("WINEDEBUG", "-all")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    shutil.unpack_archive(BUILD / "windows/gpgpu-windows-x64.zip", FOLDER)
    os.makedirs(f"{FOLDER}/gpgpu/out/build")
    shutil.copy(f"{FOLDER}/gpgpu/gpgpu.exe", f"{FOLDER}/gpgpu/out/build")
    monkeypatch.chdir(f"{FOLDER}/gpgpu/out/build")
    yield
    subprocess.run(["wineserver", "-k"], check=False)


def wine(*arguments, status=0, program="gpgpu.exe"):
    with open("stdout", "wb") as out, open("stderr", "wb") as err:  # Wine's own processes would hold a pipe open
        assert subprocess.run(["wine", program, *arguments], stdout=out, stderr=err, timeout=300).returncode == status, Path("stderr").read_text()
    return Path("stdout").read_bytes()


@pytest.mark.parametrize("file", ["gpgpu.exe", "../../gpgpu-trace.dll"])
def test_it_needs_only_system_libraries(file):
    headers = subprocess.run(["x86_64-w64-mingw32-objdump", "-p", file], capture_output=True, text=True, check=True).stdout
    needed = {line.split()[-1].lower() for line in headers.splitlines() if "DLL Name" in line}
    assert ("opencl.dll" in needed) == (file == "gpgpu.exe") and needed <= {f"{name}.dll" for name in "opencl kernel32 user32 gdi32 shell32 msvcrt imm32 advapi32".split()}


def test_the_same_picture_as_on_linux():
    wine("..\\..\\kernels\\PerlinNoise.cl", "--headless")
    gpgpu("PerlinNoise.cl", "--headless", "-o", "linux.png")
    assert np.array_equal(pixels("perlin_noise.png"), pixels("linux.png"))


def test_a_course_is_handed_out_and_checked():
    wine("new", "lab", "--course", "..\\..\\course\\grey")
    assert b"Nothing is stored" in wine("check", "lab\\Grey.cl", status=1)
    shutil.copy(COURSE / "grey/solution.cl", "lab/Grey.cl")
    assert [exercise["status"] for exercise in json.loads(wine("exercises", "lab", "--json"))] == ["passed"]


def test_the_window_takes_keys(monkeypatch):
    monkeypatch.setenv("WINEDEBUG", "-all,+loaddll")
    with window("..\\..\\kernels\\PerlinNoise.cl", "--size", "128x128", program=["wine", "gpgpu.exe"]):
        changes("key", "Left")
        changes("key", "r")
        os.remove("perlin_noise.png")
        xdotool("key", "s")
    assert Path("perlin_noise.png").exists()
    # Unloading it crashed one closing in five, when its thread had not ended yet.
    loads = [line for line in Path("log").read_text().splitlines() if "xinput" in line]
    assert loads and not any("Unloaded" in line for line in loads)


def test_new_check_and_noise_with_awkward_paths():
    wine("new", FOLDER)
    shutil.copy("../../kernels/ParticleSystem.cl", FOLDER)
    Path(FOLDER, "crash.cl").write_text(edited(ADD, ("C[i] =", "C[i << 30] =")))
    results = json.loads(wine("check", FOLDER, "--json", status=1))
    assert [(result["file"].split("\\"), result["passed"]) for result in results] == [
        ([FOLDER, name], name == "ParticleSystem.cl") for name in ("Addition.cl", "ParticleSystem.cl", "PerlinNoise.cl", "crash.cl")]

    shutil.copy("../../recipes/island.noise", f"{FOLDER}/\u00eele.noise")
    for backend in ("opencl", "openmp"):  # the second run replaces the first one's file
        wine("noise", f"{FOLDER}\\\u00eele.noise", "--size", "64x64", "--backend", backend, "-o", f"{FOLDER}\\\u00eele.png")
    gpgpu("noise", "island", "--size", "64x64", "-o", "linux.png")
    assert abs(pixels(f"{FOLDER}/\u00eele.png") - pixels("linux.png")).mean() < 0.1
    gpgpu("noise", "fire", "--size", "32x32", "--frames", 2, "-o", "linux.y4m")
    assert wine("noise", "fire", "--size", "32x32", "--frames", "2", "-o", "-") == Path("linux.y4m").read_bytes()


def test_a_students_program():
    shutil.copy(BUILD / "windows/gpgpu/src/example-host.exe", "lab.exe")
    wine("PerlinNoise.cl", "--headless", "-o", f"{FOLDER}.png", program="lab.exe")
    gpgpu("PerlinNoise.cl", "--headless", "-o", "linux.png")
    assert np.array_equal(pixels(f"{FOLDER}.png"), pixels("linux.png"))
    with window("ParticleSystem.cl", "--particles", 300, program=["wine", "lab.exe"]):
        xdotool("key", "space", "r")
        changes("key", "space")


def test_a_class_is_checked_in_its_program_and_the_rest_is_said_to_be_missing():
    wine("new", ".", "--host")
    assert b"--program" in wine("check", "GpuParticleSystem.cpp", status=3)
    shutil.copy(BUILD / "windows/gpgpu/src/example-host.exe", "lab.exe")
    results = json.loads(wine("check", "GpuPerlinNoise.cpp", "GpuParticleSystem.cpp", "--program", "lab.exe", "--json"))
    assert all(result["passed"] and len(result["checks"]) > 10 for result in results)

    shutil.copy("../../gpgpu-trace.dll", ".")
    wine("trace", "--", "gpgpu.exe", "Addition.cl", "--help", status=3)
    assert "has no layers" in Path("stderr").read_text()
