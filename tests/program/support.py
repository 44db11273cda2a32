"""Running the program."""

import json
import os
import re
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
KERNELS = ROOT / "kernels"
COURSE = ROOT / "course"
BUILD = Path(os.environ.get("GPGPU_BUILD", ROOT / "build")).resolve()
GPGPU = str(BUILD / "gpgpu")
RUSTICL = {"RUSTICL_ENABLE": "llvmpipe", "GPGPU_DEVICE": "rusticl"}
LAYER = {"OPENCL_LAYERS": str(BUILD / "tests/libfault-layer.so")}
exhaustive = pytest.mark.exhaustive
needs_oclgrind = pytest.mark.oclgrind


def sampled(cases, every):
    """All but a few of the cases are left to `scripts/test --all`. Of a long list, `--most` takes a quarter more."""
    def marks(i):
        return [] if i % every == 0 else [exhaustive, pytest.mark.rest] if len(cases) > 12 and i % 4 != 1 else [exhaustive]

    return [pytest.param(*(case if isinstance(case, tuple) else [case]), marks=marks(i)) for i, case in enumerate(cases)]


def gpgpu(*arguments, status=0, env=None, prefix=(), **options):
    command = [*prefix, GPGPU, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=600, env={**os.environ, **(env or {})}, **options)
    assert result.returncode == status, f"{command}\n{result.stdout}\n{result.stderr}"
    return result


def report(*arguments, **options):
    return json.loads(gpgpu(*arguments, "--json", **options).stdout)


def refused(words, *arguments, status=2, **options):
    message = gpgpu(*arguments, status=status, **options).stderr
    assert words in message, message


def array(*arguments, **options):
    gpgpu(*arguments, "--headless", "-o", "result.npy", **options)
    return np.load("result.npy")


def under_oclgrind(*arguments, limit=1024):
    """Also fails if Oclgrind reports anything."""
    log = Path("oclgrind.log")
    prefix = ["oclgrind", "--data-races", "--check-api", "--max-wgsize", str(limit), "--log", str(log)]
    if arguments[-2:] != ("--lanes", 16):  # it takes half of a wide vector for uninitialised
        prefix.append("--uninitialized")
    values = array(*arguments, prefix=prefix, env={"GPGPU_DEVICE": "oclgrind"})
    assert log.read_text()[:2000] == ""
    return values


def pixels(path):
    return np.asarray(Image.open(path)).astype(int)


def edited(path, *changes):
    """The file's text with each (old, new) applied. Spacing in `old` does not matter."""
    text = Path(path).read_text()
    for old, new in changes:
        text, count = re.subn(r"\s*".join(map(re.escape, old.split())), lambda _: new, text, count=1)
        assert count == 1, old
    return text


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result
