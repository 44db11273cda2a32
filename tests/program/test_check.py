import csv
import os
import pty
import shutil
import subprocess
from pathlib import Path

import pytest
from mistakes import ADD, HANDOUT, IN_PLACE, MEMORY, MISTAKES, PAIRS, PERLIN
from support import GPGPU, KERNELS, ROOT, edited, exhaustive, gpgpu, needs_oclgrind, report, sampled, wait_until

DIAGONALS = "int k = pseudo_rand(x, y) * 4; return (float2)(k & 1 ? 1 : -1, k & 2 ? 1 : -1);"
RIGHT = {path.name: path.read_text() for path in [*KERNELS.glob("*.cl"), *(ROOT / "tests/kernels").glob("*.cl")]} | {
    "the 2002 set": "#define IMPROVED\n" + PERLIN.read_text(),
    "diagonals at a small scale": edited(HANDOUT, ("0.05f", "0.0125f"), ("return (float2)(cos(angle), sin(angle));", DIAGONALS)),
    "a large scale": edited(HANDOUT, ("0.05f", "0.2f")),
    "groups by column": edited(HANDOUT, ("get_group_id(1) * 32 + get_group_id(0)", "get_group_id(0) * 32 + get_group_id(1)")),
    "far corner by ceil": edited(HANDOUT, ("x1 = x0 + 1, y1 = y0 + 1", "x1 = ceil(x), y1 = ceil(y)")),
}


def check(text, *flags, status):
    Path("k.cl").write_text(text)
    (result,) = report("check", "k.cl", *flags, status=status)
    assert result["passed"] == (status == 0)
    return result["checks"]


def failures(checks):
    return [(check["name"], check["message"]) for check in checks if not check["passed"]]


@pytest.mark.parametrize("kernel", [ADD, HANDOUT, IN_PLACE], ids=lambda path: path.name)
def test_right_kernels_pass(kernel):
    assert {stage["status"] for stage in check(kernel.read_text(), "--no-oclgrind", status=0)[:-1]} <= {"passed", "note"}


@needs_oclgrind
@pytest.mark.parametrize("name", sampled(RIGHT, every=8))
def test_right_kernels_pass_with_oclgrind(name):
    last = check(RIGHT[name], status=0)[-1]
    assert (last["name"], last["status"]) == (MEMORY, "note" if name == IN_PLACE.name else "passed"), last


@pytest.mark.parametrize("path, old, new, stage, words", [
    pytest.param(*case.values, marks=[*case.marks, *[needs_oclgrind] * (mistake[3] == MEMORY)], id=f"{mistake[3]}: {mistake[4]}")
    for mistake, case in zip(MISTAKES, sampled(MISTAKES, every=10))
])
def test_mistakes_are_named(path, old, new, stage, words):
    name, message = failures(check(edited(path, (old, new)), *([] if stage == MEMORY else ["--no-oclgrind"]), status=1))[0]
    assert name == stage and words in message, message


@pytest.mark.parametrize("path, edits, expected", sampled(PAIRS, every=6))
def test_both_of_two_mistakes_are_named_and_nothing_else(path, edits, expected):
    found = dict(failures(check(edited(path, *edits), "--no-oclgrind", status=1)))
    assert found.keys() == expected.keys() and all(words in found[stage] for stage, words in expected.items()), found


@exhaustive
def test_a_mistake_without_a_model_gets_no_cause():
    ((name, message),) = failures(check(edited(HANDOUT, ("output_noise[row", "value += value * value * value; output_noise[row")), "--no-oclgrind", status=1))
    assert name == "blend of four corners" and message.endswith("the cause is unknown.")


@pytest.mark.parametrize("path, old, new, words", [
    (PERLIN, "float2 range =", "if (col >= width) return;\nfloat2 range =", "divergent barrier"),
    (ADD, "A[i] + B[i];", "A[i] + B[i] + (A[i + 1] == 123456);", "out of bounds at line 11 of k.cl"),
])
@needs_oclgrind
def test_oclgrind_gives_the_line(path, old, new, words):
    assert words in dict(failures(check(edited(path, (old, new)), status=1)))[MEMORY]


def test_without_oclgrind_it_says_what_went_unchecked():
    os.mkdir("bin")
    os.symlink(shutil.which("ld"), "bin/ld")  # PoCL needs a linker
    assert "not installed, so data races" in gpgpu("check", ADD, env={"PATH": os.path.abspath("bin")}).stdout


def test_starters_run_and_fail_at_their_first_gap():
    gpgpu("new", "my lab")
    for name, run_status in [("Addition.cl", 1), ("PerlinNoise.cl", 0), ("ParticleSystem.cl", 0)]:
        text = Path("my lab", name).read_text()
        gpgpu(Path("my lab", name), status=run_status)
        stage = failures(check(text, status=1))[0][0]
        assert stage in next(line for line in text.splitlines() if "GAP 1" in line)
    Path("my lab/Addition.cl").write_text("my work")
    os.remove("my lab/README.md")
    gpgpu("new", "my lab")
    assert Path("my lab/Addition.cl").read_text() == "my work" and Path("my lab/README.md").exists()


@exhaustive
def test_a_class_of_submissions():
    os.makedirs("class/late")
    Path("class/a endless.cl").write_text(edited(ADD, ("if (i < count)", "for (volatile int k = 1; k;)")))
    Path("class/b broken.cl").write_text(edited(ADD, ("A[i] +", "oops +")))
    shutil.copy(ADD, "class/late/Zo\u00eb.cl")
    shutil.copy(ADD, '=cmd|"x",1.cl')
    results = report("check", "class", '=cmd|"x",1.cl', "--timeout", 8, "--csv", "marks.csv", status=1)
    assert [result["passed"] for result in results] == [False, False, True, True]
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert "timed out" in rows[0]["message"] and "broken.cl:11" in rows[1]["message"]
    assert [row["file"] for row in rows[2:]] == ["class/late/Zo\u00eb.cl", "'=cmd|\"x\",1.cl"]
    gpgpu("check", "class/b broken.cl", status=2)


def test_watch_in_colour():
    shutil.copy(KERNELS / "exercises/Addition.cl", "k.cl")
    ours, theirs = pty.openpty()
    os.set_blocking(ours, False)
    watcher = subprocess.Popen([GPGPU, "check", "--watch", "k.cl"], stdout=theirs)
    shown = bytearray()

    def shows(words):
        shown.extend(open(ours, "rb", closefd=False).read() or b"")
        return words in shown

    try:
        wait_until(lambda: shows(b"Watching"))
        assert b"\x1b[31mfailed" in shown
        shutil.copy(ADD, "k.cl")
        wait_until(lambda: shows(b"\x1b[32mpassed"))
    finally:
        watcher.terminate()
