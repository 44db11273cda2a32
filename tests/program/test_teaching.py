"""A teacher's own course, from writing it to marking it, and a student's way through a course."""

import csv
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from support import COURSE, GPGPU, KERNELS, ROOT, edited, exhaustive, gpgpu, needs_oclgrind, refused, report, wait_until

EXAMPLE = ROOT / "docs/examples/column-means"
MINE = Path("my course/column-means")
SHORT = "// The last row is left out.\n" + edited(EXAMPLE / "solution.cl", ("row < rows", "row < rows - 1"))


@pytest.fixture(autouse=True)
def own_course(in_scratch_folder):
    shutil.copytree(EXAMPLE, MINE)


def change(file, old, new):
    (MINE / file).write_text(edited(MINE / file, (old, new)))


def statuses(folder, *flags):
    return {exercise["name"]: exercise["status"] for exercise in report("exercises", folder, "--no-oclgrind", *flags)}


def marks(*flags, status=0):
    gpgpu("mark", "class", "-o", "marks.csv", *flags, status=status)
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def test_the_whole_course_comes_without_solutions_and_replaces_nothing():
    os.mkdir("lab")
    Path("lab/Scan.cl").write_text("// mine")
    assert "Kept lab/Scan.cl" in gpgpu("new", "lab", "--all").stdout
    listed = report("exercises")
    assert len(listed) >= 30 and {exercise["status"] for exercise in listed} == {None}
    assert {str(path.relative_to("lab")) for path in Path("lab").rglob("*") if path.is_file()} == {
        "README.md", ".gpgpu-progress", *(exercise[key] for exercise in listed for key in ("file", "lesson"))}
    assert Path("lab/Scan.cl").read_text() == "// mine" and Path("lab/Blur.cl").read_text() == (COURSE / "blur/starter.cl").read_text()
    refused("did you mean 'scan'", "new", "other", "--exercise", "scna")
    assert not Path("other").exists()


def test_progress_follows_the_files():
    gpgpu("new", "lab", "--exercise", "saxpy", "--exercise", "crop", "--exercise", "grey")
    shutil.copy(COURSE / "saxpy/solution.cl", "lab/Saxpy.cl")
    shutil.copy(COURSE / "crop/mistakes/no-corner.cl", "lab/Crop.cl")
    assert list(statuses("lab").values())[:5] == ["missing", "passed", "missing", "failed", "not started"]
    again = gpgpu("exercises", "lab", "--no-oclgrind")
    assert "checking" not in again.stderr and "Passed: 1 of 3" in again.stdout and "lab/lessons/crop.md" in again.stdout
    Path("lab/Saxpy.cl").write_text(edited(COURSE / "saxpy/solution.cl", ("+ y[i]", "")))
    assert statuses("lab")["saxpy"] == "failed"


def test_hints_come_one_at_a_time():
    gpgpu("new", "lab", "--exercise", "saxpy")
    given = [gpgpu("hint", cwd="lab").stdout for _ in range(3)]
    assert [text.count("Hint ") for text in given] == [1, 2, 2] and "no more hints" in given[2]
    refused("go to the folder", "hint")


def test_watching_leads_from_one_exercise_to_the_next():
    gpgpu("new", "lab", "--exercise", "add", "--exercise", "saxpy")
    with open("log", "w") as log:
        watcher = subprocess.Popen([GPGPU, "check", "--watch", "lab", "--no-oclgrind"], stdin=subprocess.PIPE, stdout=log)

    def says(words):
        wait_until(lambda: words in Path("log").read_text())

    try:
        says("Save Addition.cl")
        shutil.copy(KERNELS / "Addition.cl", "lab")
        says("lab/lessons/saxpy.md")
        watcher.stdin.write(b"\n")
        watcher.stdin.flush()
        says("Hint 1 of 2 for saxpy")
        shutil.copy(COURSE / "saxpy/solution.cl", "lab/Saxpy.cl")
        says("All done")
    finally:
        watcher.terminate()
        watcher.wait()


@pytest.mark.parametrize("file, text, check, words", [
    ("starter.cl", edited(EXAMPLE / "solution.cl", ("row++", "++row")), "starter", "it passes"),
    ("solution.cl", SHORT, "solution", "it should pass"),
    ("mistakes/twin.cl", "// Another sentence.\n" + (EXAMPLE / "mistakes/along-memory.cl").read_text(), "mistakes/twin.cl", "the same results as"),
    ("reference.cl", "kernel void reference(global float* means) { means[0] = oops; }", "its own kernels", "reference.cl:1"),
    ("reference.cl", "kernel void reference(global float* means) { means[1 << 29] = means[-(1 << 29)] = 1; }", "its own kernels", "crashed"),
    ("reference.cl", "kernel void reference(global float* means) {}", "its own kernels", "writes nothing"),
    ("reference.cl", edited(EXAMPLE / "solution.cl", ("column_means", "reference")), "its own kernels", "needs a loop"),
    ("lesson.md", "Write `sum += table[row * columns + column];` there.", "lesson", "gives away"),
], ids=range(8))
@exhaustive
def test_testing_finds_what_is_wrong_with_a_course(file, text, check, words):
    (MINE / file).write_text(text)
    result = subprocess.run([GPGPU, "exercises", "--test", MINE.parent, "--no-oclgrind"], capture_output=True, text=True)
    assert result.returncode == (0 if check in ("starter", "lesson") else 1)  # Oclgrind might have failed that starter
    assert words in " ".join(result.stdout.split(f" {check}: ")[1].split()), result.stdout


def test_a_faulty_exercise_is_not_the_students_fault():
    change("exercise.toml", "group = 64", "groups = 64")
    for command in (["check", MINE / "solution.cl"], [MINE / "solution.cl"], ["new", "lab", "--course", MINE], ["mark", ".", "--course", MINE]):
        refused("column-means/exercise.toml:21: there is no `groups` in `launch`; did you mean 'group'?", *command)
    assert not Path("lab").exists()


@pytest.mark.parametrize("file, text, words", [
    ("starter.cl", "".join("// " + line for line in (EXAMPLE / "solution.cl").read_text().splitlines(True)), "has the whole solution in it"),
    ("reference.cl", (EXAMPLE / "reference.cl").read_text() + "kernel void prepair() {}", "did you mean 'prepare'"),
    ("mistakes/bare.cl", (EXAMPLE / "reference.cl").read_text(), "begins with the sentence"),
    ("mistakes/leaky.cl", '// Wrong.\n#include "../solution.cl"\nkernel void reference() {}', "students must not get"),
    ("solution.cl.txt", "", "ends in .txt"),
], ids=range(5))
def test_what_is_not_handed_out(file, text, words):
    (MINE / file).write_text(text)
    refused(words, "new", "lab", "--course", MINE)
    assert not Path("lab").exists()


def test_a_starter_may_be_the_solution_with_a_fault_added():
    (MINE / "starter.cl").write_text(edited(EXAMPLE / "solution.cl", ("float sum", "if (column > 9)\n return;\n float sum")))
    assert "Wrote 1 starter" in gpgpu("new", "lab", "--course", MINE).stdout


def test_a_handout_grows_week_by_week_and_names_what_is_stale():
    gpgpu("new", "lab", "--exercise", "grey")
    gpgpu("new", "lab", "--course", MINE.parent, "--exercise", "column-means")
    os.mkdir(MINE / "images")
    (MINE / "images/table.png").write_bytes(b"\x89\r\n")
    (MINE / "lesson.md").write_text("![](images/table.png)")
    assert "Kept lab/lessons/column-means.md" in gpgpu("new", "lab", "--course", MINE.parent).stdout
    gpgpu("new", "lab", "--exercise", "saxpy")
    assert list(statuses("lab")) == ["grey", "column-means", "saxpy"] and Path("lab/lessons/images/table.png").read_bytes() == b"\x89\r\n"
    assert list(statuses(MINE.parent)) == ["column-means"]


def test_files_as_windows_saves_them():
    for path in (path for path in MINE.rglob("*") if path.is_file()):
        path.write_bytes(path.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert "those of a column are a whole row apart" in gpgpu("check", MINE / "mistakes/along-memory.cl", "--no-oclgrind", status=1).stdout


def test_a_handout_tells_mistakes_and_has_no_solution():
    (MINE / "mistakes/short.cl").write_text(SHORT)
    Path("my course/course.toml").write_text('version = 1\nexercises = ["saxpy", "column-means"]\n')
    gpgpu("new", "lab", "--course", "my course")
    refused("is in the way", "new", shutil.copytree("my course", "here/course").split("/")[0], "--course", "here/course")
    shutil.rmtree("my course")
    assert not any("sum +=" in path.read_text() for path in Path("lab").rglob("*") if path.is_file())
    Path("lab/ColumnMeans.cl").write_text(edited(EXAMPLE / "solution.cl", ("int row = 0; row < rows; row++", "int row = rows - 2; row >= 0; row--")))
    assert "The last row is left out" in gpgpu("check", "lab/ColumnMeans.cl", "--no-oclgrind", status=1).stdout
    assert statuses("lab") == {"saxpy": "not started", "column-means": "failed"}
    assert [Path(result["file"]).name for result in report("check", "lab", "--no-oclgrind", status=1)] == ["ColumnMeans.cl", "Saxpy.cl"]


def hand_in(answers):
    for student, text in answers.items():
        gpgpu("new", f"class/{student}", "--course", MINE)
        if text:
            Path(f"class/{student}/ColumnMeans.cl").write_text(text)


@needs_oclgrind
def test_marking_goes_by_the_teachers_copy_and_counts_budgets():
    wasteful = edited(EXAMPLE / "solution.cl", ("sum += table[row * columns + column]", "means[column] = sum += table[row * columns + column]"))
    hand_in({"ada": (EXAMPLE / "solution.cl").read_text(), "bob": wasteful, "cy": SHORT, "dee": None})
    Path("class/cy/course/column-means/reference.cl").write_text(edited(EXAMPLE / "reference.cl", ("y < rows", "y < rows - 1")))
    rows = marks("--course", MINE, "--sandbox")
    assert [row["column-means"] for row in rows.values()] == ["10", "5", "0", "0"] and rows["ada"]["out_of"] == "10"
    assert rows["bob"]["remarks"] == "column-means: fails budget" and rows["dee"]["remarks"] == "column-means: the untouched starter"


@exhaustive
def test_an_uncounted_budget_leaves_the_cell_empty():
    hand_in({"ada": (EXAMPLE / "solution.cl").read_text()})
    row = marks("--course", MINE, "--no-oclgrind", status=3)["ada"]
    assert row["column-means"] == "" and "the budget was not counted" in row["remarks"]


@exhaustive
def test_a_wrong_reference_marks_nobody():
    hand_in({"ada": None})
    change("reference.cl", "/ rows", "")
    refused("solution.cl does not pass", "mark", "class", "--course", MINE, "--no-oclgrind")
    assert not Path("marks.csv").exists()


@exhaustive
def test_marking_shipped_exercises():
    os.makedirs("class/ada")
    shutil.copy(COURSE / "saxpy/solution.cl", "class/ada/week 1.cl")
    Path("class/ada/crop.cl").write_text(edited(COURSE / "crop/solution.cl", ("+ left", "")))
    row = marks("--no-oclgrind")["ada"]
    assert list(row)[1:5] == ["total", "out_of", "saxpy", "crop"] and (row["total"], row["out_of"]) == ("10", "20")
    assert 'src="data:image/png;base64,iVBORw0KGgo' in Path("marks-feedback/ada.html").read_text()
    assert marks("--no-oclgrind", "--exercise", "saxpy")["ada"]["out_of"] == "10"
