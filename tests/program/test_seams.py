"""Volumes that tile, animations that loop, and chunks that meet."""

import re

import numpy as np
import pytest
from support import array, exhaustive, gpgpu, pixels, sampled

HOST = ["--backend", "openmp"]


def roughness(values, axis):
    """The mean bend at each place along an axis, which is taken as a ring. A jump or a crease stands out."""
    bend = abs(np.roll(values, 1, axis) - 2 * values + np.roll(values, -1, axis))
    return np.moveaxis(bend, axis, 0).reshape(values.shape[axis], -1).mean(1)


def has_seam(values, axis):
    bends = roughness(values.astype(float), axis)
    return max(bends[0], bends[-1]) > 1.5 * bends[1:-1].max() + 1e-6


def frames(recipe, count, *flags):
    gpgpu("noise", recipe, "--size", "40x30", "--frames", count, "-o", "f{frame}.npy", *flags)
    return np.array([np.load(f"f{i:04}.npy").reshape(30, 40) for i in range(count)])


@pytest.mark.parametrize("recipe, flags", [(recipe, HOST) for recipe in [
    "fbm(simplex(frequency=0.8), 2, 2.3)", "voronoi(output=edge, metric=manhattan)", "swiss(value(), 2)", "perlin() - y + spheres(0.3)",
    "rotate(scale(perlin(), 2), 10, 20, 30)", "turbulence(scale(cylinders(0.2), -0.5, 0, 2), 0.2, 1)"]] + [
    pytest.param("clouds", [], marks=exhaustive)])
def test_volumes_tile(recipe, flags):
    plain, tiled = (array("noise", recipe, "--size", "40x32x28", "--step", 0.08, *flags, *more) for more in ([], ["--tileable"]))
    assert any(has_seam(plain, axis) for axis in range(3)) and not any(has_seam(tiled, axis) for axis in range(3))
    assert tiled.std() > 0.5 * plain.std()
    further = array("noise", recipe, "--size", "40x32x28", "--step", 0.08, "--tileable", "--origin", "-37,64,33", *flags)
    np.testing.assert_allclose(further, np.roll(tiled, (-5, -3), (0, 2)), atol=2e-4)


def test_a_tiled_volume_has_whole_cells_and_can_be_sliced():
    volume = array("noise", "voronoi()", "--size", "30x30x30", "--step", 0.1, "--tileable")
    assert len(np.unique(volume)) == 27
    assert np.array_equal(array("noise", "voronoi()", "--size", "30x30x1", "--origin", "0,0,7", "--step", 0.1, "--tileable")[0], volume[7])
    assert np.array_equal(array("noise", "voronoi()", "--size", "30x1x30", "--origin", "0,7,0", "--extent", 3, "--tileable")[:, 0], volume[:, 7])
    assert np.array_equal(array("noise", "voronoi()", "--size", "30x30x30", "--origin", f"{30 * 2**32},0,0", "--step", 0.1, "--tileable"), volume)


@pytest.mark.parametrize("recipe, flags, words", [
    ("voronoi()", "--size 30x30x30", "try --step 0.13"), ("scale(perlin(), 1, 0.05, 1)", "--size 9x9x9 --extent 4", "only 0.2,"),
    ("perlin()", "--size 32x32x2 --extent 4", "the shortest side more samples"), ("scale(perlin(), 1, 0, 9)", "--size 9x9x9 --extent 2.1", None),
    ("rotate(perlin(), 10)", "--size 9x9x9", None)])
def test_a_volume_that_is_too_small_gets_a_warning(recipe, flags, words):
    message = gpgpu("noise", recipe, *flags.split(), "--tileable", "--headless", *HOST).stderr
    assert words in message if words else message == "", message


@pytest.mark.parametrize("recipe, flags", sampled([
    ("fbm(perlin(), 2)", "--step 0.1"), ("fire", "--backend openmp --velocity 0,0,0.004"), ("voronoi(output=nearest)", "--step 0.1 --tileable"),
    ("simplex()", "--step 0.1 --velocity 0.05,0.02"), ("value()", "--step 0.3 --surface sphere"), ("perlin() + z", "--backend tbb")], every=3))
def test_animations_loop(recipe, flags):
    plain, looped = (frames(recipe, 32, *flags.split(), *more) for more in ([], ["--loop"]))
    assert has_seam(plain, 0) and not has_seam(looped, 0)
    pace, plain_pace = (abs(np.diff(values, axis=0)).mean((1, 2)) for values in (looped, plain))
    assert 0.6 < pace[0] / plain_pace[0] < 1.6 and abs(looped[8] - looped[24]).mean() > 2 * pace[0]  # it does not just go back


def test_a_loop_that_fades_keeps_its_motion_and_contrast():
    looped = frames("perlin()", 20, "--step", 0.53, "--velocity", "0.53,0", "--loop", *HOST)
    np.testing.assert_allclose(looped[0, :, :-1], looped[-1, :, 1:], atol=0.07)
    assert np.ptp(looped.std((1, 2))) < 0.15 * looped.std()


@exhaustive
def test_a_loop_has_the_same_frames_in_shards_and_on_the_host():
    whole = frames("simplex()", 4, "--loop")
    np.testing.assert_allclose(frames("simplex()", 4, "--loop", *HOST), whole, atol=1e-4)
    assert np.array_equal(frames("simplex()", 4, "--loop", "--shard", "1/2")[1::2], whole[1::2])


@pytest.mark.parametrize("recipe", ["fbm(perlin())", "0.037 * voronoi(output=nearest) + 3", "x"])
def test_chunks_are_told_the_range_that_makes_them_meet(recipe):
    def chunk(left, *flags):
        return gpgpu("noise", recipe, "--size", "33x33", "--origin", f"{left},0", "--bits", 16, "-o", f"{left}.png", *flags, *HOST).stderr

    (suggested,) = re.findall(r"such as (--range \S+),", chunk(0))
    chunk(32)
    assert not np.array_equal(pixels("0.png")[:, -1], pixels("32.png")[:, 0])
    assert chunk(0, *suggested.split()) == chunk(32, *suggested.split()) == ""
    assert np.array_equal(pixels("0.png")[:, -1], pixels("32.png")[:, 0]) and np.ptp(pixels("32.png")) > 1000
    assert chunk(0, "--range", "auto") == gpgpu("noise", recipe, "--origin", "9,9", "--size", "3x3", "-o", "a.npy", *HOST).stderr == ""
