"""Every format, read back by something that is not ours."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from support import GPGPU, gpgpu, pixels

RECIPE = "fbm(perlin(frequency=3), 3)"


def write(*outputs, flags="", recipe=RECIPE, size="67x45"):
    gpgpu("noise", recipe, "--size", size, *flags.split(), "-o", "truth.npy", *[word for name in outputs for word in ("-o", name)])
    return np.load("truth.npy").astype(float)


def levels(values, top, lower=None, upper=None):
    lower, upper = (values.min(), values.max()) if lower is None else (lower, upper)
    return np.floor(top * ((values - lower) / (upper - lower)).clip(0, 1) + 0.5)


def ffmpeg(source, pixel_format, dtype, **options):
    command = ["ffmpeg", "-v", "error", "-i", source, "-f", "rawvideo", "-pix_fmt", pixel_format, "-"]
    return np.frombuffer(subprocess.run(command, capture_output=True, check=True, **options).stdout, dtype)


def test_png_and_csv():
    values = write("a.png", "a.csv")
    assert np.array_equal(pixels("a.png"), levels(values, 255))
    assert np.array_equal(np.loadtxt("a.csv", delimiter=",", dtype=np.float32), values)
    write("a.png", flags="--bits 16 --range -0.25,0.125")
    assert np.array_equal(pixels("a.png"), levels(values, 65535, -0.25, 0.125))


def test_raw_with_sidecars():
    values = write("a.r16", "a.r32", "b.raw", flags="--seed 4")
    assert np.array_equal(np.fromfile("a.r16", "<u2").reshape(45, 67), levels(values, 65535))
    assert np.array_equal(np.fromfile("a.r32", "<f4").reshape(45, 67), values)
    assert Path("b.raw").read_bytes() == Path("a.r16").read_bytes()
    for name, bits in [("a.json", 16), ("a.r32.json", 32), ("b.json", 16)]:
        sidecar = json.loads(Path(name).read_text())
        assert (sidecar["width"], sidecar["height"], sidecar["bbp"], sidecar["seed"]) == (67, 45, bits, 4)
        assert sidecar["range"] == [values.min(), values.max()] and sidecar["recipe"].strip() == RECIPE and "top" in sidecar["row_order"]


def test_exr():
    values = write("a.exr")
    assert np.array_equal(ffmpeg("a.exr", "grayf32le", "<f4").reshape(45, 67), values)


def test_obj():
    values = write("a.obj", flags="--relief 2")
    lines = [line.split() for line in Path("a.obj").read_text().splitlines()]
    vertices = np.array([line[1:] for line in lines if line[0] == "v"], float)
    faces = np.array([[corner.split("/")[0] for corner in line[1:]] for line in lines if line[0] == "f"], int) - 1
    np.testing.assert_allclose(vertices[:, 1].reshape(45, 67), 2 * (values - values.min()) / np.ptp(values), atol=1e-5)
    a, b, c = (vertices[faces[:, i]] for i in range(3))
    upwards = np.cross(b - a, c - a)[:, 1] / 2
    assert upwards.min() > 0 and upwards.sum() == pytest.approx(0.66 * 0.44)


def test_normal_maps_and_shading():
    # It rises to the right and towards the bottom, at 45 degrees each way, so it faces left and up.
    for convention, green in [("opengl", 201), ("directx", 54)]:
        write("n.png", flags=f"--normals {convention} --range 0,4 --relief 4", recipe="x + y")
        assert (pixels("n.png") == (54, green, 201)).all()
    for recipe, brighter in [("2 + x + y", True), ("2 - x - y", False)]:
        values = write("s.png", flags="--shade --range 0,4 --relief 1", recipe=recipe)
        assert ((pixels("s.png") > levels(values, 255, 0, 4)) == brighter).all()


def test_video_is_the_numbered_frames():
    flags = ["noise", RECIPE, "--size", "33x21", "--frames", "5", "--velocity", "0.02,0,0.03", "--palette", "fire"]
    gpgpu(*flags, "-o", "v.y4m", "-o", "f_{frame}.png", "-o", "f_{frame}.npy")
    frames = np.array([pixels(f"f_{i:04}.png") for i in range(5)])
    assert abs(ffmpeg("v.y4m", "rgb24", np.uint8).reshape(frames.shape) - frames).max() <= 3
    assert subprocess.run([GPGPU, *flags, "-o", "-"], capture_output=True, check=True).stdout == Path("v.y4m").read_bytes()
    np.testing.assert_allclose(np.load("f_0004.npy"), write(flags="--origin 8,0,12", size="33x21x1"), atol=1e-6)


@pytest.mark.parametrize("engine, name, side", [("unity", "h.raw", 513), ("unreal", "h.png", 505), ("godot", "h.exr", 513), ("blender", "h.exr", 512)])
def test_engines(engine, name, side):
    gpgpu("noise", RECIPE, "--for", engine, "-o", "h")
    heights = np.fromfile(name, "<u2") if engine == "unity" else pixels(name) if engine == "unreal" else ffmpeg(name, "grayf32le", "<f4")
    assert heights.size == side**2 and (name.endswith("exr") or heights.max() == 65535)


def test_heights_in_metres():
    values = write()
    heights = write("a.exr", "a.r32", "a.csv", "a.obj", flags="--heights -20,500")
    np.testing.assert_allclose(heights, -20 + 520 * (values - values.min()) / np.ptp(values), atol=1e-3)
    assert (heights.min(), heights.max()) == (-20, 500) and json.loads(Path("a.json").read_text())["heights"] == [-20, 500]
    for found in (ffmpeg("a.exr", "grayf32le", "<f4"), np.fromfile("a.r32", "<f4"), np.loadtxt("a.csv", delimiter=",", dtype=np.float32)):
        assert np.array_equal(found.reshape(45, 67), heights)
    vertices = np.array([line.split()[1:] for line in Path("a.obj").read_text().splitlines() if line.startswith("v ")], float)
    assert np.ptp(vertices, axis=0).tolist() == [66, 520, 44]
    np.testing.assert_allclose(write(flags="--heights 0,100 --range 0,0.5"), 200 * values, atol=1e-4)
    assert np.array_equal(write(flags="--range 0,500"), values)


@pytest.mark.parametrize("flags, words", [
    ("--for godot --range 0,500", "give --heights 0,500"), ("--for blender", "flat ground"), ("--heights 0,9 -o a.png", "--heights changes nothing"),
    ("--palette fire -o a.npy", "--palette changes nothing"), ("--relief 2 -o a.png", "--relief changes nothing"), ("--fps 9 --frames 1 -o a.png", "--fps changes"),
    ("--velocity 1,1 -o a.png", "no --frames"), ("--shared-edge -o a.png", "no --tiles"), ("--bits 16 -o a.exr", "--bits changes"), ("--lanes 4 -o a.png", "the host"),
    ("--seed 4 -o a.png", "no noise"), ("--tiles 3x3 --headless", "nothing is written"), ("--frames 1 --velocity 1,1 -o a.png", "only one frame"),
    ("--heights 0,5 --relief 3 -o a.obj", "--heights has given"), ("--for godot --range 0,1", "give --heights 0,100"),
    ("--palette grey --bits 16 -o a.png", None), ("--tileable --origin 5,5 -o a.png", None),
    ("--for godot --range 0,1 --heights 0,500", None), ("--shade --relief 2 --palette fire --range 0,1 --frames 2 --fps 9 --velocity 1,1 --loop -o a.y4m", None)])
def test_no_flag_is_ignored_silently(flags, words):
    message = gpgpu("noise", "x", "--size", "9x9", "--backend", "sequential", *flags.split()).stderr
    assert words in message if words else "warning" not in message, message
