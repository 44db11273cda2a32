import os
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from support import ROOT, array, exhaustive, gpgpu, needs_oclgrind, pixels, refused, report, sampled, under_oclgrind

EVERY_NODE = re.findall(r'^"(.*)",$', (ROOT / "tests/unit/EveryNode.inc").read_text(), re.MULTILINE)
ALL_AT_ONCE = " + ".join(f"({recipe})" for recipe in EVERY_NODE)
SOURCES = "perlin() + simplex() + value() + voronoi(output=edge) + white() + swiss(simplex(), 2)"


def noise(recipe, size, *arguments):
    return array("noise", recipe, "--size", size, *arguments)


@pytest.mark.parametrize("lanes", [1, 16])
@pytest.mark.parametrize("recipe, arguments", [
    (ALL_AT_ONCE, "--size 18x5 --origin -9,-2 --step 0.137"),
    (SOURCES, "--size 21"),
    (SOURCES, "--size 5x6x2 --step 0.37"),
    (SOURCES, "--size 3x2 --tileable --step 0.37"),
    (SOURCES, "--points near.npy"),
    (SOURCES, "--points far.npy"),
    ("perlin() + fbm(value(), 2)", "--size 259x33"),
    (SOURCES, "--size 5x4x2 --tileable --step 0.37"),
], ids=["every node", "1D", "3D", "4D", "float points", "double points", "whole tiles", "a volume that tiles"])
@needs_oclgrind
@exhaustive
def test_clean_under_oclgrind(recipe, arguments, lanes):
    points = np.random.default_rng(1).uniform(-1, 1, (19, 2))
    np.save("near.npy", points / 100)
    np.save("far.npy", points * 1e7)
    expected = array("noise", recipe, *arguments.split(), "--backend", "sequential")
    found = under_oclgrind("noise", recipe, *arguments.split(), "--lanes", lanes)
    assert abs(found - expected).max() < 1e-4 * np.ptp(expected)


def test_axes_origin_and_step():
    values = noise("x + 10 * y + 100 * z + 1000 * w", "2x3x4x5", "--origin", "-1,0,1", "--step", 0.5)
    w, z, y, x = np.indices((5, 4, 3, 2))
    assert np.array_equal(values, (x - 1 + 10 * y + 100 * (z + 1) + 1000 * w) / 2)


def test_backends_and_the_summary():
    expected = noise("bench_complex", "40x30")
    for backend in ("opencl", "sequential", "openmp", "tbb", "tbb-graph"):
        result = report("noise", "bench_complex", "--size", "40x30", "--backend", backend, "--headless", "--repeat", 2)
        assert (result["min"], result["max"]) == pytest.approx((expected.min(), expected.max()), abs=1e-5)
        assert result["samples"] == 1200 and result["time_ms"] > 0


def test_perlin2002_on_the_device():
    Path("p.csv").write_text("3.14,42,7\n")
    assert array("noise", "perlin2002()", "--points", "p.csv")[0] == pytest.approx(0.13691995878400012, abs=1e-6)


@pytest.mark.parametrize("source", ["perlin", "simplex", "value"])
@exhaustive
def test_no_axis_bias_or_period(source):
    values = noise(f"{source}()", "2048x2048", "--step", 0.25).astype(float)
    power = abs(np.fft.fft2(values)) ** 2
    fx, fy = np.meshgrid(*[np.fft.fftfreq(2048, 0.25)] * 2)
    ring = (np.hypot(fx, fy) > 0.2) & (np.hypot(fx, fy) < 0.45)
    sector = (np.arctan2(fy, fx) % np.pi / np.pi * 8 + 0.5).astype(int) % 8
    by_direction = np.array([power[ring & (sector == i)].mean() for i in range(8)])
    assert by_direction.max() / by_direction.min() < 1.12
    likeness = np.fft.ifft2(power).real / (values**2).sum()
    assert abs(likeness[np.hypot(fx, fy) > 0.03]).max() < 0.02  # at any shift beyond a few cells


@exhaustive
def test_as_smooth_far_away_as_at_the_origin():
    def roughness(origin):
        values = noise("fbm(perlin(), 3) + simplex()", "512x512", "--origin", origin).astype(float)
        return [np.diff(values, 2, axis).std() for axis in (0, 1)]

    for origin in ("1000000000,-1000000000", "9000000000000000000,0"):
        assert roughness(origin) == pytest.approx(roughness("0,0"), rel=0.3)


def test_taps_and_the_emitted_kernel():
    recipe = "hills = fbm(perlin()); abs(hills)"
    gpgpu("noise", recipe, "--size", "9x9", "--step", 0.3, "-o", "r.npy", "--tap", "hills=h.npy", "--emit-kernel", "k.cl")
    assert np.array_equal(abs(np.load("h.npy")), np.load("r.npy")) and np.load("h.npy").min() < 0
    kernel = Path("k.cl").read_text()
    assert kernel.count("kernel void") == 1 and "perlin_strip(" in kernel and "simplex" not in kernel and "#include" not in kernel
    refused("did you mean 'hills'", "noise", recipe, "--tap", "hils=x.npy")


def test_dull_and_broken_values():
    message = gpgpu("noise", "perlin()", "--step", 1, "-o", "flat.png").stderr
    assert "whole numbers" in message and (pixels("flat.png") == 128).all()
    refused("sample (101, 0)", "noise", "power(1.005 - x, 0.5)", "-o", "nan.png")
    assert "sample (101, 0)" in gpgpu("noise", "power(1.005 - x, 0.5)", "-o", "nan.npy").stderr
    assert not Path("nan.png").exists()


@exhaustive
def test_surfaces():
    def wrapped(recipe, *flags):
        return noise(recipe, "128x64", "--step", 0.05, *flags)

    for flags, axes in [("--surface cylinder", [1]), ("--surface sphere", [1]), ("--surface torus", [0, 1]), ("--tileable", [0, 1])]:
        values = wrapped("perlin() + x / 3", *flags.split())
        for axis in axes:
            assert abs(values.take(0, axis) - values.take(-1, axis)).max() <= abs(np.diff(values, axis=axis)).max()
    radius = 128 * 0.05 / 2 / np.pi
    np.testing.assert_allclose(wrapped("x * x + y * y + z * z", "--surface", "sphere"), radius**2, rtol=1e-5)
    assert np.ptp(wrapped("perlin()", "--surface", "sphere")[0]) < 0.15  # the top row is nearly one point


@pytest.mark.parametrize("name", sampled("island mountains planet clouds marble wood cells fire".split(), every=8))
def test_the_gallery_is_what_the_docs_show(name):
    gpgpu("noise", name, "-o", "g.png")
    shown = Image.open(ROOT / f"docs/images/{name}.jpg")
    drawn = np.asarray(Image.open("g.png").resize(shown.size, Image.LANCZOS)).astype(int)
    assert abs(drawn - np.asarray(shown)).mean() < 6


@exhaustive
def test_fire_rises_flickers_and_fades():
    gpgpu("noise", "fire", "--size", "128x128", "--frames", 2, "-o", "f{frame}.npy")
    first, second = (np.load(f"f000{i}.npy")[0] for i in (0, 1))
    assert first[:16].clip(0).mean() < 0.02 and first[-16:].mean() > 0.6
    before, after = (frame - frame.mean(1, keepdims=True) for frame in (first, second))
    mismatch = {up: abs(before[40:110] - after[40 - up : 110 - up]).mean() for up in range(-8, 9)}
    assert min(mismatch, key=mismatch.get) > 0 and min(mismatch.values()) > 0.003


@pytest.mark.parametrize("arguments, words", [
    ("iland", "did you mean 'island'"),
    ("missing.noise", "cannot read"),
    ("x --size 4x4x4 -o a.png", "two axes"),
    ("x --size 99999999x99999999", "the limit"),
    ("x --step 0", "--step"),
    ("x --loop", "add --frames"),
    ("repeat(x,3)", "--list"),
    ("x --tileable --size 4x4x4x4", "two or three axes"),
    ("voronoi(jitter=1.5)", "from 0 to 1"),
    ("x --origin 0.5,0", "--shift"),
    ("x --origin 9000000000000,0", "reach 2e9"),
    ("simplex() --size 2x2x2x2x2", "1 to 4 dimensions"),
    ("x -o a.tif", ".png"),
    ("x --range 1,1", "below"),
    ("x --palette fyre -o a.png", "did you mean 'fire'"),
    ("x --tiles 2x2 -o a.png", "{x} and {y}"),
    ("x --tiles 12x12 -o {x}{y}.png", "both be called"),
    ("x --frames 3 -o a.png", "{frame}"),
    ("x --frames 3 --shard 3/3", "from 0 to 2"),
    ("x --tiles 2x2 --shared-edge", "513x513"),
    ("x --for unity --size 1000x1000", "1025x1025"),
    ("x --for unreal --size 1024x1024", "1021x1021"),
    ("x --for godot -o a.png", ".exr"),
])
def test_bad_usage(arguments, words):
    refused(words, "noise", *arguments.split())
    assert os.listdir() == []


def test_a_line_has_no_second_axis_to_shift():
    said = [gpgpu("noise", recipe, "--size", 9, "--shift", "0,5", "--backend", "sequential", "--headless").stderr for recipe in ("value()", "y + x")]
    assert "only the x of --shift" in said[0] and said[1] == ""


@pytest.mark.parametrize("flags", ["--lanes 1", pytest.param("--size 9x9x9 --tileable", marks=exhaustive)])
def test_the_driver_compiles_nothing_while_it_is_timed(flags):
    """PoCL compiles a kernel anew for each kind of launch, and keeps each in its cache. The untimed launch is the first."""
    gpgpu("noise", "value()", *flags.split(), "--headless", env={"POCL_CACHE_DIR": str(Path("cache").resolve())})
    assert len(list(Path("cache").rglob("fill.so"))) == 1
