"""Profiling kernels of the tests' own."""

import json
import sys
from pathlib import Path

from support import ROOT, gpgpu

TRANSPOSE = (ROOT / "docs/examples/Transpose.cl").read_text()
A, B = ("buffer", "a", 1 << 16), ("buffer", "b", 1 << 16)


def profile(source, launches, *flags, **options):
    """The launches in the JSON report, and the finished process."""
    Path("k.cl").write_text(source)
    result = gpgpu("profile", *flags, "-o", "p.json", "--", sys.executable, Path(__file__).with_name("launch.py"), "k.cl", repr(launches), **options)
    assert result.stdout == "finished\n"
    return json.loads(Path("p.json").read_text())["launches"], result


def one_liners(bodies, size=(32,), group=(32,), flags=(), **options):
    """A kernel for each body, which has the buffers `a` and `b`, local memory `t`, and its number in the group `i`."""
    source = "".join(f"kernel void k{n}(global float* a, global float* b, local float* t) {{ const int i = get_local_id(0), g = get_global_id(0);\n{body}\n}}\n"
                     for n, body in enumerate(bodies))
    return profile(source, [(f"k{n}", size, group, [A, B, ("local", 1 << 14)]) for n in range(len(bodies))], *flags, **options)[0]


def transposes(side, words=1):
    return [(name, (side, side), (32, 32), [("buffer", "a", side * side * words), ("buffer", name, side * side * words), side])
            for name in ("naive", "tiled", "padded")]
