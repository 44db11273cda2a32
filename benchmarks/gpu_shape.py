"""Prints the tables of docs/performance.md on our kernels' GPU shape: gpu_shape.py BUILD. These are counts, and not times."""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from gpu_compilers import ROOT, amd, intel, nvidia

GPGPU = Path(sys.argv[1], "gpgpu").resolve()
FLAT, SOLID = "64x32", "32x8x4"
LABS = {"PerlinNoiseTuned.cl": "perlin_noise_tuned", "ParticleSystemTuned.cl": "updateParticlesTuned"}
RECIPES = [(f"{source}()", size) for source in ("perlin", "value", "simplex", "voronoi", "perlin2002") for size in (FLAT, SOLID)]
RECIPES += [("fbm(simplex())", SOLID), ("fire", SOLID)]
RECIPES += [(path.stem, FLAT) for path in sorted((ROOT / "recipes").glob("*.noise")) if not path.stem.startswith("bench")]


def last_launch(folder: str, *arguments: str) -> Any:
    subprocess.run([GPGPU, "profile", "-o", "p.json", *arguments], cwd=folder, check=True, capture_output=True)
    return json.loads(Path(folder, "p.json").read_text())["launches"][-1]


def row(name: str, launch: Any, source: Path, kernel: str) -> str:
    stores = launch["global"]["store"]
    conflicts = sum(access["bank_conflicts"] for access in launch["local"].values())
    on_amd, on_nvidia, on_intel = (compiler(source)[kernel] for compiler in (amd, nvidia, intel))
    return (f"| {name} | {stores['bytes'] / (32 * stores['sectors']):.0%} | {conflicts} | {launch['active_lanes']:.0%} | "
            f"{on_amd.registers} | {on_amd.waves} | {on_nvidia.registers} | {on_amd.scratch}, {on_nvidia.scratch}, {on_intel.scratch} |")


def lab_row(file: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        return row(f"`{LABS[file]}`", last_launch(folder, file), ROOT / "kernels" / file, LABS[file])


def recipe_row(case: tuple[str, str]) -> str:
    recipe, size = case
    with tempfile.TemporaryDirectory() as folder:
        launch = last_launch(folder, "--", str(GPGPU), "noise", recipe, "--size", size, "-o", "n.npy", "--emit-kernel", "k.cl")
        return row(f"`{recipe}`{', 3D' if size == SOLID else ''}", launch, Path(folder, "k.cl"), "fill")


def main() -> None:
    print("| Kernel | Stores | Bank conflicts | Active lanes | AMD registers | AMD waves | NVIDIA registers | Scratch bytes |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    with ThreadPoolExecutor(2) as pool:
        print("\n".join([*pool.map(lab_row, LABS), *pool.map(recipe_row, RECIPES)]))


if __name__ == "__main__":
    main()
