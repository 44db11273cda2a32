"""What three vendors' compilers make of a kernel file in its GPU shape. Nothing is run."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence, Union

ROOT = Path(__file__).resolve().parents[1]
OPTIONS = ["-cl-std=CL1.2", "-DGPGPU_LANES=1", "-w", f"-I{ROOT / 'kernels'}"]


@dataclass
class Usage:
    scratch: int  # bytes for each work-item that are neither in registers nor in local memory
    spills: bool
    registers: Optional[int] = None
    waves: Optional[int] = None


def run(*command: Union[str, Path], folder: Optional[str] = None) -> str:
    result = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        raise RuntimeError(result.stdout)
    return result.stdout


def number(pattern: str, text: str) -> int:
    """0 where the compiler does not mention it."""
    return max(map(int, re.findall(pattern, text)), default=0)


def amd(source: Path, options: Sequence[str] = ()) -> dict[str, Usage]:
    (libraries,) = Path("/usr/lib").glob("*/amdgcn/bitcode")
    assembly = run("clang-15", "-O2", "-target", "amdgcn-amd-amdhsa", "-mcpu=gfx1030", f"--rocm-device-lib-path={libraries}",
                   *OPTIONS, *options, "-S", source, "-o", "-")
    spills = number(r"vgpr_spill_count: +(\d+)", assembly) > 0  # scalar registers spill to vector ones, not to memory
    return {name: Usage(number(r"ScratchSize: (\d+)", text), spills, number(r"NumVgprs: (\d+)", text), number(r"Occupancy: (\d+)", text))
            for name, text in re.findall(r"\.amdhsa_kernel (\w+)(.*?Occupancy: \d+)", assembly, re.DOTALL)}


def nvidia(source: Path, options: Sequence[str] = ()) -> dict[str, Usage]:
    (ptxas,) = (ROOT / "build/tools").glob("lib/*/site-packages/nvidia/cuda_nvcc/bin/ptxas")
    with tempfile.TemporaryDirectory() as folder:
        run("clang-15", "-O2", "-target", "nvptx64--nvidiacl", "-march=sm_75", "-Xclang", "-mlink-builtin-bitcode", "-Xclang",
            "/usr/lib/clc/nvptx64--nvidiacl.bc", *OPTIONS, *options, "-S", source.resolve(), "-o", "k.ptx", folder=folder)
        log = run(ptxas, "-v", "-arch=sm_75", "k.ptx", "-o", "k.cubin", folder=folder)
    spills = number(r"(\d+) bytes spill", log) > 0
    return {name: Usage(number(r"(\d+) bytes (?:stack frame|cumulative stack)", text), spills, number(r"Used (\d+) registers", text))
            for name, text in re.findall(r"Compiling entry function '(\w+)'(.*?Used [^\n]*)", log, re.DOTALL)}


def word_in(tokens: str, token: int, index: int) -> int:
    found = re.search(rf"Token {token}\s+4 Size \d+\s+Hex (.*)", tokens)
    return sum(int(byte, 16) << 8 * i for i, byte in enumerate(found[1].split()[4 * index:4 * index + 4])) if found else 0


def intel(source: Path, options: Sequence[str] = ()) -> dict[str, Usage]:
    with tempfile.TemporaryDirectory() as folder:
        run("ocloc", "compile", "-device", "tgllp", "-file", source.resolve(), "-options", " ".join([*OPTIONS, *options]),
            "-output", "k", "-output_no_suffix", folder=folder)
        binary = next(name for name in ("k", "k.bin") if Path(folder, name).exists())
        run("ocloc", "disasm", "-device", "tgllp", "-file", binary, "-dump", "parts", folder=folder)
        tokens = Path(folder, "parts/PTM.txt").read_text()
    usages = {}
    for name, text in re.findall(r"KernelName (\w+)(.*?)(?=KernelName |\Z)", tokens, re.DOTALL):
        # Its "patch tokens": 18 has a hardware thread's scratch, 23 the work-items in that, and 38 their private memory.
        scratch = word_in(text, 18, 1) // word_in(text, 23, 3) + word_in(text, 38, 3)
        usages[name] = Usage(scratch, spills=False)  # it does not tell spills from arrays
    return usages
