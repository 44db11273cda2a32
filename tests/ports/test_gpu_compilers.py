"""Every shipped kernel, in its GPU shape, through three vendors' compilers. Nothing is run. scripts/test-vendors runs this."""

import re
import subprocess
from pathlib import Path

import pytest
from support import BUILD, KERNELS, ROOT, gpgpu

OPTIONS = ["-cl-std=CL1.2", "-DGPGPU_LANES=1", "-w"]
CASES = {str(path.relative_to(KERNELS)): path for path in sorted([*KERNELS.glob("*.cl"), *KERNELS.glob("exercises/*.cl")])}
VARIANTS = [(name, []) for name in CASES] + [(name, ["-DIMPROVED", "-DSINE_HASH"]) for name in CASES if name.startswith("Perlin")]


def run(*command):
    result = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert result.returncode == 0, result.stdout
    return result.stdout


def amd(source, options):
    (libraries,) = Path("/usr/lib").glob("*/amdgcn/bitcode")
    assembly = run("clang-15", "-O2", "-target", "amdgcn-amd-amdhsa", "-mcpu=gfx1030", f"--rocm-device-lib-path={libraries}", *options, "-S", source, "-o", "-")
    assert not re.search(r"vgpr_spill_count: +[1-9]", assembly)  # scalar registers spill to vector ones, not to memory
    return re.findall(r"\.amdhsa_kernel (\w+)", assembly)


def nvidia(source, options):
    (ptxas,) = (BUILD / "tools").glob("lib/*/site-packages/nvidia/cuda_nvcc/bin/ptxas")
    run("clang-15", "-O2", "-target", "nvptx64--nvidiacl", "-march=sm_75", "-Xclang", "-mlink-builtin-bitcode", "-Xclang",
        "/usr/lib/clc/nvptx64--nvidiacl.bc", *options, "-S", source, "-o", "k.ptx")
    log = run(ptxas, "-v", "-arch=sm_75", "k.ptx", "-o", "k.cubin")
    assert not re.search(r"\b[1-9]\d* bytes spill", log)
    return re.findall(r"Compiling entry function '(\w+)'", log)


def intel(source, options):
    run("ocloc", "compile", "-device", "tgllp", "-file", source, "-options", " ".join(options), "-output", "k", "-output_no_suffix")
    binary = next(path for path in (Path("k"), Path("k.bin")) if path.exists())
    run("ocloc", "disasm", "-device", "tgllp", "-file", binary, "-dump", "parts")
    return [re.sub(r"_KernelHeap$|^\.text\.", "", path.stem) for path in Path("parts").iterdir() if "_KernelHeap" in path.name]


@pytest.fixture(params=[amd, nvidia, intel])
def kernels_in(request):
    """Compiles a file, and gives the names of the kernels in the machine code."""
    return lambda source, options: set(request.param(source, [*OPTIONS, f"-I{KERNELS}", *options]))


@pytest.mark.parametrize("name, defines", VARIANTS, ids=[" ".join([name, *defines]) for name, defines in VARIANTS])
def test_labs(kernels_in, name, defines):
    declared = set(re.findall(r"^kernel void\s+(\w+)", CASES[name].read_text(), re.MULTILINE))
    assert declared and declared <= kernels_in(CASES[name], defines)


@pytest.mark.parametrize("recipe, flags", [(path.stem, "--size 4x4") for path in sorted((ROOT / "recipes").glob("*.noise"))] + [
    ("fire", "--size 4x4x4"),
    ("island", "--points p.csv"),
])
def test_recipes(kernels_in, recipe, flags):
    Path("p.csv").write_text("1,2\n")
    gpgpu("noise", recipe, *flags.split(), "--backend", "sequential", "--emit-kernel", "k.cl")
    assert re.search(r"#define \w*LANES 1\n", Path("k.cl").read_text())
    assert kernels_in("k.cl", []) == {"fill"}
