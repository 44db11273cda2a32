"""The real window under Xvfb, driven by xdotool."""

import os
import shlex
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab
from support import COURSE, GPGPU, KERNELS, LAYER, edited, exhaustive, gpgpu, pixels, wait_until

PANEL = 320


@pytest.fixture(autouse=True)
def display(in_scratch_folder, monkeypatch, request):
    size = getattr(request, "param", "1120x720")
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{size}x24"], stdout=subprocess.PIPE)
    monkeypatch.setenv("DISPLAY", ":" + server.stdout.readline().decode().strip())
    yield
    server.terminate()
    server.wait()


def xdotool(*arguments):
    return subprocess.run(["xdotool", *map(str, arguments)], capture_output=True, text=True).stdout.strip()


def screen():
    return np.asarray(ImageGrab.grab(xdisplay=os.environ["DISPLAY"])).astype(int)


def scene():
    return screen()[:, PANEL:]


def differs(a, b):
    return (abs(a - b).max(2) > 8).mean() > 0.005


def steady():
    """The scene, once it has stopped changing."""

    def look():
        before = scene()
        time.sleep(0.7)
        return np.array_equal(before, scene()) and [before]

    return wait_until(look)[0]


def changes(*action):
    before = steady()
    xdotool(*action)
    return wait_until(lambda: differs(before, scene()))


def controls():
    """The height of each slider and list in the panel, which depends on the length of the device's name."""
    rows = (screen()[:, :PANEL] == (29, 47, 73)).all(2).any(1)
    return np.nonzero(rows[1:] & ~rows[:-1])[0] + 10


def shows_a_problem():
    return (abs(screen()[:, :PANEL] - (255, 115, 102)).max(2) < 20).any()


def logged(words):
    return wait_until(lambda: words in Path("log").read_text())


@contextmanager
def window(*arguments, program=(GPGPU,)):
    """Ends with Esc, which must exit 0."""
    xdotool("mousemove", 5, 715)
    with open("log", "w") as log:
        process = subprocess.Popen([*program, *map(str, arguments)], stdout=log, stderr=log)
    try:
        handle = wait_until(lambda: xdotool("search", "--onlyvisible", "--name", "gpgpu"))
        xdotool("windowfocus", handle)
        wait_until(lambda: scene().max() > 100)
        yield handle
        xdotool("key", "Escape")
        assert process.wait(60) == 0
    finally:
        process.kill()


def test_addition():
    with window("Addition.cl"):
        xdotool("key", "s")
        logged("Wrote addition.png")
    assert pixels("addition.png").max() == 255


@pytest.mark.parametrize("kernel", ["PerlinNoise.cl", "PerlinNoiseTuned.cl"])
def test_terrain(kernel):
    with window(kernel, "--size", "128x128") as handle:
        start = steady()
        assert screen()[:, :PANEL].max() > 200  # the panel's text
        changes("key", "Left")
        changes("key", "Up")
        changes("mousemove", 700, 300, "click", 4)
        changes("mousedown", 1, "sleep", 0.5, "mousemove", 800, 300, "sleep", 0.5, "mouseup", 1)
        xdotool("key", "r")
        wait_until(lambda: not differs(start, scene()))
        os.remove("perlin_noise.png")
        xdotool("key", "s")
        wait_until(Path("perlin_noise.png").exists)
        changes("windowsize", handle, 800, 500)
    assert pixels("perlin_noise.png").shape == (128, 128)


def test_a_saved_kernel_is_rebuilt_and_a_broken_one_is_not():
    shutil.copy(KERNELS / "PerlinNoise.cl", "k.cl")
    with window("k.cl", "--size", "128x128"):
        start = steady()
        Path("k.cl").write_text(edited("k.cl", ("* scale, seed", "* scale * 3, seed")))
        wait_until(lambda: differs(start, scene()))
        rebuilt = steady()
        Path("k.cl").write_text("oops\n" + Path("k.cl").read_text())
        logged("k.cl:1")
        wait_until(shows_a_problem)
        xdotool("key", "r")  # computes again, with the last good kernel
        assert not differs(rebuilt, steady()) and shows_a_problem()


@pytest.mark.parametrize("kernel", ["ParticleSystem.cl", "ParticleSystemTuned.cl"])
def test_particles(kernel):
    # Nothing but the cursor moves these.
    with window(kernel, "--gravity", 0, "--repulsion-strength", 0, "--boundary-radius", 0.2, "--boundary-strength", 1, "--damping", 0.9):
        xdotool("key", "space")
        xdotool("key", "r")
        start = steady()
        xdotool("mousemove", 630, 380)
        assert not differs(start, steady())
        xdotool("key", "space")
        wait_until(lambda: differs(start[330:430, 260:360], scene()[330:430, 260:360]))
        xdotool("key", "space", "r")
        wait_until(lambda: np.array_equal(start, scene()))


@exhaustive
def test_step_and_save_on_exit():
    with window("ParticleSystem.cl", "-o", "end.npy"):
        xdotool("key", "space", "sleep", 0.5, "key", "r")
        changes("key", "--delay", 200, "period", "period", "period")
    assert np.load("end.npy")[:, 3].mean() < -0.1


def test_a_flat_picture_replaces_nothing_and_the_file_follows_the_kernel():
    gpgpu("PerlinNoise.cl", "--size", "64x64", "--seed", 1, "--headless")
    mine = Path("perlin_noise.png").read_bytes()
    shutil.copy(KERNELS / "exercises/PerlinNoise.cl", "k.cl")
    with window("k.cl", "--size", "64x64"):
        xdotool("key", "s")
        wait_until(lambda: Path("log").read_text().count("Kept perlin_noise.png") == 2)
        assert Path("perlin_noise.png").read_bytes() == mine
        shutil.copy(KERNELS / "PerlinNoise.cl", "k.cl")
        logged("Wrote perlin_noise.png")
    gpgpu("PerlinNoise.cl", "--size", "64x64", "--headless", "-o", "expected.png")
    assert np.array_equal(pixels("perlin_noise.png"), pixels("expected.png"))


def test_a_save_during_the_first_build_counts():
    Path("k.cl").write_text(edited(KERNELS / "exercises/PerlinNoise.cl", ("return 0.0f;", f"return {time.time()}f;")))  # in no cache
    traced = os.environ | LAYER | {"FAULT_LOG": "calls"}
    with open("log", "w") as log, subprocess.Popen([GPGPU, "k.cl", "--size", "32x32"], stdout=log, env=traced) as lab:
        try:
            wait_until(lambda: Path("calls").exists() and "clBuildProgram" in Path("calls").read_text())
            shutil.copy(KERNELS / "PerlinNoise.cl", "k.cl")
            logged("Rebuilt")
        finally:
            lab.terminate()


def test_a_nan_message_goes_with_the_nan():
    Path("k.cl").write_text(edited(KERNELS / "ParticleSystem.cl", ("p += v * dt;", "p += v.y < -1.0f ? NAN : v * dt;")))
    with window("k.cl", "--particles", 64):
        wait_until(shows_a_problem)
        xdotool("key", "space", "r")
        wait_until(lambda: not shows_a_problem())
    assert "NaN" in Path("log").read_text()


def test_an_empty_box_is_explained():
    Path("k.cl").write_text(edited(KERNELS / "ParticleSystem.cl", ("fabs(p) > WALL", "0")))
    falling = ["k.cl", "--particles", 64, "--boundary-strength", 0]
    with window(*falling):
        logged("all particles have left the box")
        wait_until(shows_a_problem)
        xdotool("key", "space", "r")
        wait_until(lambda: not shows_a_problem())
    assert "have left the box" in gpgpu(*falling, "--seconds", 2, "--headless").stderr


@pytest.mark.parametrize("kernel, listed, unlisted", [("ParticleSystem.cl", "pause", "rotate zoom"), ("PerlinNoise.cl", "rotate zoom", "pause")])
def test_only_keys_that_act_are_listed(kernel, listed, unlisted):
    with window(kernel, "--no-panel"):
        xdotool("key", "h")
        logged("quit")
    words = {line.split()[-1] for line in Path("log").read_text().splitlines()}
    assert set(listed.split()) <= words and not set(unlisted.split()) & words


@exhaustive
def test_digits_need_no_shift_on_azerty():
    subprocess.run(["setxkbmap", "fr"], check=True)
    with window("noise", "perlin()", "--size", "32x32", "--step", 0.1):
        for key, view in (("ampersand", "plane"), ("quotedbl", "sphere")):
            changes("key", key)
            xdotool("key", "s")
            logged("--surface " + view)
        changes("key", "eacute")


@pytest.mark.parametrize("display, dpi, expected", [("1920x1080", 192, None), ("1024x600", 96, None), ("2560x1600", 192, (2240, 1440))], indirect=["display"])
def test_the_window_fits_the_screen(display, dpi, expected):
    subprocess.run(["xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", f"Xft.dpi: {dpi}"], check=True)
    with window("Addition.cl", "--count", 9999) as handle:
        x, y, width, height = (int(line.split("=")[1]) for line in xdotool("getwindowgeometry", "--shell", handle).splitlines()[1:5])
        rows, columns, _ = screen().shape
    assert min(x, y) >= 0 and x + width <= columns and y + height <= rows and height > 0.8 * rows
    assert expected in (None, (width, height))


@exhaustive
def test_the_noise_viewer_exports_what_it_shows():
    Path("my map.noise").write_text("hills = fbm(perlin(), 3)\nabs(hills) + 0.5 * x\n")
    with window("noise", "my map.noise", "--size", "160x120", "--step", 0.03):
        for key in ("Left", "3", "1", "Right", "minus", "bracketright", "n"):
            changes("key", key)
        changes("mousemove", 80, controls()[-2], "sleep", 0.5, "mousedown", 1, "sleep", 0.5, "mouseup", 1)
        xdotool("key", "s")
        logged("-o noise.png")
        command = shlex.split(Path("log").read_text().splitlines()[-1])
        assert "perlin(),3)" not in command[2] and "perlin()," in command[2]  # the slider's octaves

        before = steady()
        Path("my map.noise").write_text("voronoi(")
        logged("never closed")
        Path("my map.noise").write_text("voronoi()")
        wait_until(lambda: differs(before, scene()))
    exported = pixels("noise.png")
    gpgpu(*command[1:-1], "again.png")
    assert np.array_equal(pixels("again.png"), exported)


def test_fire_plays():
    with window("noise", "fire", "--size", "128x128"):
        first = scene()
        wait_until(lambda: differs(first, scene()))


@pytest.mark.parametrize("arguments", ["PerlinNoise.cl", "ParticleSystem.cl --steps 50", "noise planet --size 256x128"])
def test_screenshots(arguments):
    gpgpu(*arguments.split(), "--screenshot", "shot.png")
    shot = pixels("shot.png")
    assert shot.shape == (720, 800, 3) and 0.1 < (shot != shot[0, 0]).any(2).mean() < 0.9


def test_an_exercise_shows_what_is_wrong_and_follows_saves():
    Path("k.cl").write_text(edited(COURSE / "mandelbrot/solution.cl", ("2.0f * z.x", "z.x")))
    with window("k.cl", "--set", "width=200", "--set", "height=150"):
        wait_until(shows_a_problem)
        before = steady()
        shutil.copy(COURSE / "mandelbrot/solution.cl", "k.cl")
        wait_until(lambda: differs(before, scene()) and not shows_a_problem())
        changes("mousemove", 20, controls()[0], "click", 1)
        xdotool("key", "s")
    assert pixels("mandelbrot.png").shape == (150, 200, 3)


@exhaustive
@pytest.mark.parametrize("flags", ["heat --set width=60 --set height=40 --set steps=1", "nbody --set n=500"])
def test_an_exercise_simulates_pauses_and_starts_again(flags):
    with window("--exercise", *flags.split()):
        xdotool("key", "space", "r")
        start = steady()
        xdotool("key", "space")
        wait_until(lambda: differs(start, scene()))
        xdotool("key", "space", "r")
        wait_until(lambda: not differs(start, scene()))
