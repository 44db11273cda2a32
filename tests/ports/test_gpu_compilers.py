"""Every shipped kernel, in its GPU shape, through three vendors' compilers. Nothing is run. scripts/test-vendors runs this."""

import re
import tomllib
from pathlib import Path

import pytest
from gpu_compilers import amd, intel, nvidia
from support import COURSE, KERNELS, ROOT, gpgpu, report

CASES = {str(path.relative_to(KERNELS)): path for path in sorted([*KERNELS.glob("*.cl"), *KERNELS.glob("exercises/*.cl")])}
VARIANTS = [(name, []) for name in CASES] + [(name, ["-DIMPROVED", "-DSINE_HASH"]) for name in CASES if name.startswith("Perlin")]
pytestmark = pytest.mark.parametrize("compiler", [amd, nvidia, intel])


@pytest.mark.parametrize("name, defines", VARIANTS, ids=[" ".join([name, *defines]) for name, defines in VARIANTS])
def test_labs(compiler, name, defines):
    declared = set(re.findall(r"^kernel void\s+(\w+)", CASES[name].read_text(), re.MULTILINE))
    usages = compiler(CASES[name], defines)
    assert declared and declared <= usages.keys() and not any(usage.spills for usage in usages.values())


@pytest.mark.parametrize("name", ["matmul-registers", "sum-fast", "scan-fast", "sort-fast", "matmul-fast"])
def test_the_last_solutions_stay_in_registers(compiler, name):
    description = tomllib.loads((COURSE / name / "exercise.toml").read_text())
    values = report("--exercise", name, "--lanes", 1, *(f"--set={size}=1" for size in description["sizes"]))["values"]
    usages = compiler(COURSE / name / "solution.cl", [f"-D{constant}={values[constant]}" for constant in description["constants"]])
    assert {launch["kernel"]: usages[launch["kernel"]].scratch for launch in description["launch"] if usages[launch["kernel"]].scratch} == {}


def usage_of(compiler, recipe, flags):
    Path("p.csv").write_text("1,2\n")
    gpgpu("noise", recipe, *flags.split(), "--backend", "sequential", "--emit-kernel", "k.cl")
    assert re.search(r"#define \w*LANES 1\n", Path("k.cl").read_text())
    (usage,) = compiler(Path("k.cl")).values()
    return usage


@pytest.mark.parametrize("recipe, flags", [(path.stem, "--size 4x4") for path in sorted((ROOT / "recipes").glob("*.noise"))] + [
    ("fire", "--size 4x4x4"),
    ("island", "--points p.csv"),
])
def test_recipes_leave_room_for_eight_waves(compiler, recipe, flags):
    usage = usage_of(compiler, recipe, flags)
    assert not usage.spills and (compiler is not amd or usage.waves >= 8)


@pytest.mark.parametrize("source, size", [(source, size) for source in ("perlin()", "simplex()", "voronoi()") for size in ("4x4", "4x4x4")] + [
    (source, "4x4x4") for source in ("value()", "voronoi(output=edge)", "voronoi(metric=manhattan)", "white()", "perlin2002()", "gradient(perlin())", "fbm(simplex())")])
def test_a_single_source_needs_no_scratch(compiler, source, size):
    assert usage_of(compiler, source, f"--size {size}").scratch == 0
