import json
import os
import pty
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from support import GPGPU, array, exhaustive, gpgpu, pixels, refused, wait_until

Image.MAX_IMAGE_PIXELS = None
RECIPE = "fbm(perlin(), 3)"


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def within_512_mb(*arguments):
    gpgpu("noise", *arguments, prefix=["/usr/bin/time", "-f", "%M", "-o", "peak"])
    assert int(Path("peak").read_text()) < 512_000_000 / 1024


@pytest.mark.parametrize("size", ["100x100x100x100", "500x500x500", "10000x10000"])
@exhaustive
def test_large_arrays_stream(size):
    within_512_mb("perlin()", "--size", size, "-o", "big.npy")
    big = np.load("big.npy", mmap_mode="r")
    corner = array("noise", "perlin()", "--size", "x".join(["3"] * big.ndim), "--origin", ",".join(str(n - 3) for n in big.shape))
    assert np.array_equal(big[(slice(-3, None),) * big.ndim], corner)
    os.remove("big.npy")


@exhaustive
def test_a_world_of_32768_squared():
    within_512_mb("perlin()", "--size", "32768x32768", "-o", "world.r16")
    lower, upper = json.loads(Path("world.json").read_text())["range"]
    last = np.memmap("world.r16", "<u2", "r", shape=(32768, 32768))[-1] / 65535 * (upper - lower) + lower
    np.testing.assert_allclose(last, array("noise", "perlin()", "--size", "32768x1", "--origin", "0,32767")[0], atol=2e-5)
    os.remove("world.r16")


@exhaustive
def test_a_streamed_shaded_png_has_no_bands():
    flags = ["noise", RECIPE, "--range", "-1,1", "--palette", "terrain", "--shade"]
    within_512_mb(*flags[1:], "--size", "5000x4000", "-o", "big.png")
    gpgpu(*flags, "--size", "50x4000", "-o", "strip.png")
    assert np.array_equal(np.asarray(Image.open("big.png"))[:, :50], pixels("strip.png"))


@pytest.mark.parametrize("flags", ["--bits 16", "--palette terrain --shade", "--surface sphere --normals opengl"])
def test_tiles_are_the_whole_map(flags):
    common = ["noise", RECIPE, "--size", "301x129", *flags.split()]
    gpgpu(*common, "-o", "whole.png")
    gpgpu(*common, "--tiles", "3x2", "-o", "t_{x}_{y}.png")
    assert np.array_equal(np.vstack([np.hstack([pixels(f"t_{x}_{y}.png") for x in range(3)]) for y in range(2)]), pixels("whole.png"))
    gpgpu(*common, "--tiles", "3x2", "--shared-edge", "-o", "e_{x}_{y}.png")
    for x, y in np.ndindex(3, 2):
        assert np.array_equal(pixels(f"e_{x}_{y}.png"), pixels("whole.png")[64 * y :][:65, 100 * x : 100 * x + 101])


@pytest.mark.parametrize("split, name", [("--tiles 4x2", "t_{x}_{y}.r16"), ("--frames 7", "f_{frame}.png")])
def test_shards_under_gnu_parallel(split, name):
    common = ["noise", RECIPE, "--size", "96x64", *split.split()]
    os.mkdir("one"), os.mkdir("many")
    gpgpu(*common, "-o", "one/" + name)
    subprocess.run(["parallel", "-q", GPGPU, *common, "-o", "many/" + name, "--shard", "{}/3", ":::", "0", "1", "2"], check=True, stdin=subprocess.DEVNULL)
    assert contents("many") == contents("one") and len(contents("one")) >= 7


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
@exhaustive
def test_an_interrupted_job_resumes(how):
    common = ["noise", RECIPE, "--size", "6000x6000", "--tiles", "6x6", "--bits", "16"]
    os.mkdir("one"), os.mkdir("cut")
    gpgpu(*common, "-o", "one/{x}_{y}.png")
    job = subprocess.Popen([GPGPU, *common, "-o", "cut/{x}_{y}.png"])
    wait_until(lambda: Path("cut/1_0.png").exists())
    job.send_signal(how)
    assert job.wait(5) == -how
    whole = {name: data for name, data in contents("cut").items() if how == signal.SIGINT or not name.startswith(".")}
    assert 0 < len(whole) < 36 and whole.items() <= contents("one").items()
    kept = os.stat("cut/1_0.png").st_ino
    gpgpu(*common, "-o", "cut/{x}_{y}.png", "--resume")
    assert contents("cut") == contents("one") and os.stat("cut/1_0.png").st_ino == kept


@pytest.mark.parametrize("name, flags", [("a.npy", []), ("a.png", []), ("a.png", ["--bits", 16]), ("a.r16", [])])
def test_a_write_that_fails_halfway_keeps_the_old_file(name, flags):
    Path(name).write_text("old")
    refused("cannot write " + name, "noise", "white()", *flags, "--backend", "sequential", "-o", name, status=3,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
    assert contents(".") == {name: b"old"}


def test_a_full_disk():
    refused("free some space", "noise", "x", "--size", "3000000x3000000", "-o", "huge.npy", status=3)
    os.symlink("/dev/full", "full.npy")
    refused("No space left", "noise", "x", "-o", "full.npy", status=3)


def test_the_progress_bar_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    job = subprocess.Popen([GPGPU, "noise", RECIPE, "--size", "1000000x1000000", "--headless"], stderr=theirs)
    shown = os.read(ours, 200)
    job.kill(), job.wait()
    assert b"Computing [" in shown and b"s left" in shown
