"""The shipped course: its references against NumPy, its solutions on other runtimes, and answers as students get them wrong."""

import inspect
import json
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from course_references import NUMPY
from support import COURSE, LAYER, ROOT, RUSTICL, edited, exhaustive, gpgpu, needs_oclgrind, pixels, refused, report, sampled

NAMES = tomllib.loads((COURSE / "course.toml").read_text())["exercises"]
LABS = ["add", "perlin", "particles"]
FOLDERS = [name for name in NAMES if name not in LABS]


def compare_with_numpy(name, file, *flags, env=None):
    description = tomllib.loads((COURSE / name / "exercise.toml").read_text())
    sizes = [f"--set={key}={size['check']}" for key, size in description["sizes"].items()]
    gpgpu(COURSE / name / file, *sizes, *flags, "--seed", 5, "-o", "all.json", env={"POCL_WORK_GROUP_SPECIALIZATION": "0"} | (env or {}))
    saved = json.loads(Path("all.json").read_text())
    inputs, outputs = ({key: np.reshape(array["values"], array["shape"]) for key, array in saved[part].items()} for part in ("inputs", "outputs"))
    assert all(len(np.unique(inputs[key])) > 10 for key in description.get("inputs", {}) if key in inputs)
    expected = NUMPY[name](*((saved["values"] | inputs)[key.rstrip("_")] for key in inspect.signature(NUMPY[name]).parameters))
    assert expected.keys() == outputs.keys()
    for key, values in expected.items():
        room = 2e-5 * np.abs(values).max() if saved["outputs"][key]["type"] == "float" else 0
        assert (abs(outputs[key][:len(values)] - values) > room).mean() <= (0.005 if name == "mandelbrot" else 0), key


def test_every_folder_is_in_the_course_and_in_the_plan():
    assert sorted(NAMES) == sorted(path.parent.name for path in COURSE.glob("*/exercise.toml")) and sorted(FOLDERS) == sorted(NUMPY)
    listed = report("exercises")
    plan = re.findall(r"\[([\w-]+)\]\(\.\./course/\1/lesson\.md\)(\\?\*)?", (ROOT / "docs/course.md").read_text())
    assert [(name, bool(star)) for name, star in plan] == [(exercise["name"], exercise["has_budget"]) for exercise in listed]
    assert all(exercise["hints"] >= 2 and exercise["file"] in (COURSE / exercise["name"] / "lesson.md").read_text() for exercise in listed)


@pytest.mark.parametrize("name", [pytest.param(name, marks=[exhaustive] * (i % 6 != 0)) for i, name in enumerate(FOLDERS)])
def test_references_agree_with_numpy(name):
    compare_with_numpy(name, "reference.cl")


@pytest.mark.parametrize("name", sampled(FOLDERS, every=17))
def test_solutions_on_a_second_runtime(name):
    compare_with_numpy(name, "solution.cl", env=RUSTICL)


@pytest.mark.parametrize("name, lanes", sampled([("matmul-fast", 4), ("matmul-fast", 8), ("sort-fast", 1), ("scan-fast", 1), ("sum-fast", 1)], every=5))
def test_fast_solutions_in_other_shapes(name, lanes):
    compare_with_numpy(name, "solution.cl", "--lanes", lanes)


def test_the_estimate_of_pi():
    assert report("--exercise", "monte-carlo")["value"] == pytest.approx(np.pi, abs=4 * 1.64 / 4096)  # four standard errors


@needs_oclgrind
@pytest.mark.parametrize("flags", [["--exercise", "transpose-padded"], pytest.param([], marks=exhaustive)])
def test_the_course_is_sound(flags):
    results = report("exercises", "--test", "--timeout", 120, *flags)
    assert len(results) == (1 if flags else len(NAMES))
    assert [(result["file"], check) for result in results for check in result["checks"] if check["status"] != "passed"] == []


def check_edited(name, changes, *flags, file="solution.cl", status=1):
    Path("mine.cl").write_text(edited(COURSE / name / file, *changes))
    (result,) = report("check", "mine.cl", *flags, status=status)
    assert result["lab"] == name
    return result


def first_failure(result):
    return next((check["name"], check["message"]) for check in result["checks"] if not check["passed"])


SHAPES = [
    ("saxpy", [("get_global_id(0)", "get_local_id(0); if (get_group_id(0) > 0) return")], "results", "the first group's part"),
    ("saxpy", [("i < n", "i < n / 256 * 256")], "results", "The tail is missing"),
    ("saxpy", [("i < n", "i < n - 1")], "results", "Only the last element"),
    ("saxpy", [("i < n", "i <= n")], "bounds", "wrote past the end of y"),
    ("saxpy", [("i < n", "i < n && n > 1")], "other sizes", "with n = 1,"),
    ("saxpy", [("global const float* x", "global float* x"), ("y[i] = a * x[i] + y[i]", "y[i] += x[i] *= a")], "bounds", "changed its input x"),
    ("saxpy", [("a * x[i] + y[i]", "sin(x[i])")], "results", "the cause is unknown"),
    ("saxpy", [("const float a", "const int a")], "arguments", "declare it as `const float a`"),
    ("saxpy", [("const int n", "const int count"), ("< n", "< count")], "arguments", "any of these, in any order: a, x, y, n"),
    ("grey", [("grey[row * width + column] =", "grey[column * height + row] =")], "results", "transposed"),
    ("grey", [("colour[row * width + column]", "colour[row * width + max(column - 1, 0)]")], "results", "a column too far right"),
    ("grey", [("grey[row * width + column] =", "grey[row * width + column] +=")], "results", "added to what grey held before"),
    ("grey", [("255.0f", "256.0f")], "results", "0.9961 times"),
    ("blur", [("corner.x - RADIUS + x, 0, width - 1", "corner.x - RADIUS + x, corner.x, min(corner.x + TILE, width) - 1")], "results", "borders between groups, 2 deep"),
    ("blur", [("corner.y - RADIUS + y, 0, height - 1", "corner.y - RADIUS + y, 1, height - 1")], "results", "only at the edge of blurred"),
    ("heat", [("min(x + 1, width - 1)", "min(x + 1, width - 2)")], "results", "only at the edge of heat"),
    ("crop", [("if (column < width", "if (get_group_id(0) + get_group_id(1) == 0 && column < width")], "results", "the first 16 x 16"),
]
# Parallel kernels with the mistakes that the exercises model by a loop.
MODELLED = [
    ("transpose-tiled", [("tile[x][y]", "tile[y][x]")], "results", "Read the local array by columns"),
    ("convolution", [("j <= 2 * RADIUS", "j < 2 * RADIUS")], "results", "one element short"),
    ("heat", [("here + rate", "rate")], "results", "Only the change is stored"),
    ("sum", [("left > 0", "left > 1")], "results", "stops one round early"),
    ("dot-product", [("i < groups", "i < min(groups, GROUP)")], "other sizes", "one partial sum for each work-item"),
    ("scan", [("carried += total;", "")], "other sizes", "carry its sum along"),
    ("compact", [("x[i] > 0", "x[i] >= 0"), ("value > 0", "i < n && value >= 0"), ("(value > 0)", "(i < n && value >= 0)")], "results", "Zeros are kept too"),
    ("radix-sort", [(">> pass", ">> 0"), (">> pass", ">> 0")], "results", "looks at the lowest bit"),
    ("matmul-tiled", [("start < k", "start + TILE <= k")], "results", "rounded down"),
    ("softmax", [("-INFINITY", "0.0f")], "results", "starts from 0"),
    ("sort-fast", [("myBit - 1", "0")], "other shape", "LANES = 1"),
    ("sort-fast", [("#if GROUP == 1 for (int i = start; i < end; i++) {", "barrier(CLK_LOCAL_MEM_FENCE);\n#if 1\nfor (int i = start + me; i < end; i += GROUP) {"),
                   ("next[digit_of(key, pass)]++", "atomic_inc(&next[digit_of(key, pass)])")], "other shape", "LANES = 1"),
    ("compact", [("uint total; const uint before = scan_group(value > 0, room, &total);",
                  "room[get_local_id(0)] = 0; barrier(CLK_LOCAL_MEM_FENCE); const uint before = value > 0 ? atomic_inc(room) : 0;")], "other order", "first at an atomic"),
]


@pytest.mark.parametrize("name, changes, stage, words", sampled(SHAPES + MODELLED, every=9))
def test_the_cause_of_a_wrong_answer(name, changes, stage, words):
    found, message = first_failure(check_edited(name, changes, "--no-oclgrind", status=2 if stage == "arguments" else 1))
    assert found == stage and words in message, message


@needs_oclgrind
@pytest.mark.parametrize("name, file, changes, stage, words", sampled([
    ("transpose-padded", "solution.cl", [("[TILE + 1]", "[TILE]")], "budget", "3968 bank conflicts"),  # 128 reads, 31 turns too many each
    ("transpose-tiled", "../transpose-naive/solution.cl", [("transpose_naive", "transpose_tiled"), ("const int row = get_global_id(1); if", "for (int row = get_global_id(1); row < height; row += get_global_size(1)) if")],
     "budget", "4096 sectors for stores"),
    ("histogram-global", "solution.cl", [("atomic_inc(&bins[bytes[i]])", "bins[bytes[i]]++")], None, "data race in global memory"),
    ("scan", "solution.cl", [("barrier(CLK_LOCAL_MEM_FENCE); // the next call", "//")], "races and memory", "A barrier is missing"),
    ("histogram-local", "solution.cl", [("own[bin] = 0", "")], None, "nothing has written"),
    ("find-index", "starter.cl", [("row > height", "row >= height"), ("row * height", "row * width")], "races and memory", "out of bounds"),
    ("saxpy", "reference.cl", [("reference", "saxpy"), ("for (", "if (get_global_id(0) == 0) for (")], "shared work", "of the lanes"),
    ("transpose-naive", "reference.cl", [("reference", "transpose_naive")], "shared work", "several groups write the same"),
], every=4))
def test_what_only_oclgrind_sees(name, file, changes, stage, words):
    failed = {check["name"]: check["message"] for check in check_edited(name, changes, "--timeout", 200, file=file)["checks"] if not check["passed"]}
    assert words in (failed[stage] if stage else " ".join(failed.values())), failed


def test_a_budget_that_is_not_counted_is_said():
    checks = check_edited("transpose-padded", [("[TILE + 1]", "[TILE]")], "--no-oclgrind", status=0)["checks"]
    assert (checks[-1]["name"], checks[-1]["status"]) == ("budget", "skipped")


@needs_oclgrind
def test_profile_takes_an_exercise():
    assert "Within the budget of transpose-padded" in gpgpu("profile", COURSE / "transpose-padded/solution.cl").stdout
    (launch,) = report("profile", "--exercise", "transpose-naive", "--set", "width=32", "--set", "height=32")["launches"]
    assert (launch["global"]["load"]["sectors"], launch["global"]["store"]["sectors"]) == (32 * 4, 32 * 32)


def test_the_picture_of_a_difference_comes_and_goes():
    result = check_edited("grey", [("row >= height", "row >= height - 1")], "--no-oclgrind")
    picture = pixels(result["picture"])
    rows, columns = np.nonzero((picture[:-40] == (204, 121, 167)).all(2))  # above the legend
    assert np.ptp(rows) + 1 == 320 // 45 and columns.min() > picture.shape[1] // 3  # one row, in the second part and the third
    assert check_edited("grey", [], "--no-oclgrind", status=0)["picture"] is None and not Path(result["picture"]).exists()


def test_a_wrong_result_is_saved_and_reported():
    Path("Crop.cl").write_text(edited(COURSE / "crop/solution.cl", ("+ left", "")))
    assert "cropped at row 0, column 0 should be" in gpgpu("Crop.cl", "--set", "width=30", "-o", "a.png", "-o", "a.npy", status=1).stderr
    assert pixels("a.png").shape == (512, 30, 3) and np.load("a.npy").shape == (512, 30)


def test_keys_are_saved_exactly():
    gpgpu("--exercise", "sort-fast", "--set", "n=5000", "-o", "keys.npy")
    keys = np.load("keys.npy")
    assert keys.dtype == np.uint32 and keys.max() > 2**31 and (keys[1:] >= keys[:-1]).all()


def test_a_device_with_small_groups_is_named():
    refused("has groups of 256", "--exercise", "saxpy", "--set", "n=9", env={"POCL_MAX_WORK_GROUP_SIZE": "64"}, status=3)


@exhaustive
def test_on_a_gpu_the_reference_gets_a_small_case():
    gpu = LAYER | {"FAULT_GPU": "pthread"}
    assert "right, with n = 1000" in gpgpu("--exercise", "saxpy", env=gpu).stdout
    assert "with n = 1000, y[0]" in gpgpu(COURSE / "saxpy/starter.cl", env=gpu, status=1).stderr
