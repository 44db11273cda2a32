"""The program and the library away from the checkout."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from support import BUILD, ROOT, exhaustive, needs_oclgrind


def run(*command, **options):
    result = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def prefix():
    run("cmake", "--install", BUILD, "--prefix", Path("prefix").resolve())
    return Path("prefix").resolve()


def build_consumer(how, *flags):
    os.mkdir("app")
    shutil.copy(ROOT / "docs/examples/Terrain.cpp", "app")
    Path("app/CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.22)\nproject(app CXX)\n{how}\n"
        "add_executable(terrain Terrain.cpp)\ntarget_link_libraries(terrain PRIVATE gpgpu::gpgpu)\n")
    run("cmake", "-S", "app", "-B", "app/build", "-G", "Ninja", "-DCMAKE_DISABLE_FIND_PACKAGE_glfw3=ON", *flags)
    run("cmake", "--build", "app/build")
    assert run("app/build/terrain") == run(BUILD / "tests/example-terrain")


def test_find_package(prefix):
    build_consumer("find_package(gpgpu 1.0 REQUIRED)", f"-DCMAKE_PREFIX_PATH={prefix}")


@exhaustive
def test_fetch_content_without_the_optional_libraries():
    for folder in ("cmake", "include", "lib", "kernels", "recipes", "palettes"):
        shutil.copytree(ROOT / folder, Path("origin", folder))
    shutil.copy(ROOT / "CMakeLists.txt", "origin")
    run("sh", "-c", "git init -qb main && git add . && git -c user.name=test -c user.email=test@localhost commit -qm copy", cwd="origin")
    build_consumer(f"include(FetchContent)\nFetchContent_Declare(gpgpu GIT_REPOSITORY file://{Path('origin').resolve()} GIT_TAG main)\n"
                   "FetchContent_MakeAvailable(gpgpu)",
                   "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON")


def test_the_man_page_and_completion(prefix):
    page = run("groff", "-man", "-Tascii", "-P-cbou", prefix / "share/man/man1/gpgpu.1")
    assert all(flag in page for flag in ("--repulsion-radius", "--shared-edge", "--timeout", "GPGPU_DEVICE"))

    def completions(*words):
        script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _gpgpu "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"'
        return run("bash", "-c", script, "-", prefix / "share/bash-completion/completions/gpgpu", prefix / "bin/gpgpu", *words).split()

    assert completions("no") == ["noise"]
    assert completions("new", "--exercise", "matmul-r") == ["matmul-registers"]
    assert completions("noise", "isl") == ["island"]
    assert completions("noise", "--til") == ["--tileable", "--tiles"]
    assert completions("noise", "--backend", "tb") == ["tbb", "tbb-graph"]


def test_the_deb():
    run("cpack", "-G", "DEB", "--config", BUILD / "CPackConfig.cmake", "-B", Path("out").resolve())
    (deb,) = Path("out").glob("*.deb")
    depends = run("dpkg-deb", "-f", deb, "Depends")
    assert all(name in depends for name in ("libglfw3", "libtbb", "libdeflate", "opencl-icd"))
    assert "oclgrind" not in depends and "llvm" not in depends
    run("dpkg-deb", "-x", deb, "a root")
    assert "(shipped)" in run("a root/usr/bin/gpgpu", "PerlinNoiseTuned.cl", "--json")
    assert Path("perlin_noise.png").exists()
    assert not shutil.which("oclgrind") or "Nothing to mend" in run("a root/usr/bin/gpgpu", "profile", "Addition.cl")


@needs_oclgrind
def test_an_install_finds_its_plugin(prefix):
    assert "Nothing to mend" in run(prefix / "bin/gpgpu", "profile", "Addition.cl")
