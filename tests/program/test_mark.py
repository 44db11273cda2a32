import csv
import html.parser
import io
import json
import os
import shutil
import signal
import socket
import subprocess
import zipfile
from pathlib import Path

import pytest
from mistakes import ADD, PARTICLES, PERLIN
from support import GPGPU, KERNELS, ROOT, edited, exhaustive, gpgpu, refused, wait_until

RIGHT = ADD.read_text()
UNGUARDED = edited(ADD, ("i < count", "i <= count"))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def hand_in(files):
    for name, content in files.items():
        path = Path("class", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def mark(*flags, folder="class", **options):
    result = gpgpu("mark", folder, "-o", "marks.csv", "--no-oclgrind", *flags, **options)
    with open("marks.csv", encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}, result.stdout + result.stderr


class Page(html.parser.HTMLParser):
    def __init__(self, student):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(Path("marks-feedback", student + ".html").read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_every_student_gets_a_row_and_every_file_a_reason():
    hand_in({
        "Zoë/lab 4/src/ADDITION.CL": RIGHT, "Zoë/report.pdf": b"%PDF\0", "Zoë/.DS_Store": b"\0",
        "nested.ZIP": zipped({"__MACOSX/._a.zip": "x", "work\\a.zip": zipped({"ADDITION.CL": RIGHT.replace("\n", "\r\n").encode("utf-16")})}),
        "text/ADDITION.CL.txt": "// <script>alert(1)</script>\n" + RIGHT.replace("    ", "\t"),
        "header/ADDITION.CL": '#include "SUM.h"\n' + edited(ADD, ("A[i] + B[i]", "SUM")), "header/sum.H": "#define SUM A[i] + B[i]",
        "starter/Addition.cl": (KERNELS / "exercises/Addition.cl").read_text(),
        "two/Addition.cl": (KERNELS / "exercises/Addition.cl").read_text(), "two/final/ADDITION.CL": RIGHT,
        "=slip/Addition.cl": UNGUARDED,
        "includer/k.cl": '#include "Addition.cl"',
        "escape.zip": zipped({"../../out.cl": RIGHT, os.path.abspath("out.cl"): RIGHT}),
        "bomb.zip": zipped({"ADDITION.CL": RIGHT, "zeros.bin": bytes(257 << 20)}),
        "cut.zip": zipped({"ADDITION.CL": RIGHT})[:-30],
        "flipped.zip": zipped({"ADDITION.CL": RIGHT}, zipfile.ZIP_STORED).replace(b"smallest", b"Smallest"),
        "packed.rar": b"Rar!", "nothing.zip": b"", "borrower/k.cl": f'#include "{ROOT}/tests/kernels/add_no_count.cl"',
        "Lab 4_jsmith_attempt_2026-11-29_ADDITION.CL": RIGHT, "Lab 4_jsmith_attempt_2026-11-29.txt": "Name: J",
        "Al B_7_assignsubmission_file_/ADDITION.CL": RIGHT, "Al B_7_assignsubmission_onlinetext_/text.html": "",
        "index.html": "<html>",
        "doejane_LATE_1234_567890_ADDITION.CL": RIGHT, "doejane_LATE_1234_567891_notes.md": "",
    })
    os.mkdir("class/empty")
    Path("weights.csv").write_text("exercise;points\r\nAddition.cl;2,5\r\nperlin;1\r\n")
    rows, said = mark("--weights", "weights.csv")
    assert list(rows["two"]) == ["student", "total", "out_of", "add", "perlin", "remarks"]
    assert {name: float(row["total"]) for name, row in rows.items()} == {
        "Zoë": 2.5, "nested": 2.5, "text": 2.5, "header": 2.5, "two": 2.5, "doejane_1234": 2.5, "'=slip": 1.88,
        "jsmith": 2.5, "Al B_7": 2.5, "nothing": 0, "borrower": 0,
        "starter": 0, "includer": 0, "escape": 0, "bomb": 0, "cut": 0, "flipped": 0, "packed": 0, "empty": 0}
    for name, words in {"Zoë": "report.pdf: neither", "nested": "identical to that of", "text": "identical to our solution", "two": "another file for add",
                        "starter": "untouched starter", "includer": "includes our solution", "escape": "leads out", "bomb": "256 MB",
                        "cut": "cannot be opened", "flipped": "damaged", "packed": "only zips", "nothing": "empty zip",
                        "empty": "add: not handed in"}.items():
        assert words in rows[name]["remarks"], rows[name]
    assert "identical" not in rows["header"]["remarks"] and "index.html: neither" in said and not list(Path().rglob("out.cl"))
    page = Page("text")
    assert "<script>alert(1)</script>" in page.text and "script" not in page.tags and "Zoë" not in page.text
    assert "off by one" in Page("=slip").text

    # The same class as one zip, with nothing left to check.
    shutil.make_archive("export", "zip", ".", "class")
    again, said = mark("--weights", "weights.csv", folder="export.zip")
    assert again == rows and "checks done" not in said


@pytest.mark.parametrize("text, words", [
    ("perlim,3", "did you mean 'perlin'"), ("add,1\nperlin,-1", "weights:2"), ("add,1\nadd = 2", "already"), ("add,0", "no exercise any points"),
])
def test_wrong_weights(text, words):
    Path("weights").write_text(text)
    refused(words, "mark", ".", "--weights", "weights")


@exhaustive
def test_one_slip_keeps_most_and_starters_get_nothing():
    gpgpu("new", "class/starter", "--host")
    host = ROOT / "tests/hosts/perlin_plain.cpp"
    hand_in({"slips/a.cl": edited(ADD, ("A[i] + B[i]", "A[i] - B[i]")), "slips/b.cl": edited(PERLIN, ("* smooth_step(t)", "* t")),
             "slips/c.cl": edited(PARTICLES, ("(float2)(0.0f, -gravity)", "(0.0f, -gravity)")),
             "slips/gpuperlinnoise.cpp": edited(host, ("std::min(lowest", "std::max(lowest")), "right/GpuPerlinNoise.cpp": host.read_text(),
             "stopped/GpuPerlinNoise.cpp": edited(host, ("kernel.setArg(6, seed);", ""))})
    rows, _ = mark()
    assert (rows["starter"]["total"], rows["starter"]["out_of"], rows["right"]["perlin-host"]) == ("0", "50", "10")
    assert all(6 < float(rows["slips"][name]) < 10 for name in ("add", "perlin", "particles", "perlin-host")), rows["slips"]
    assert 5 < float(rows["stopped"]["perlin-host"]) < 8 and "two thirds" in rows["stopped"]["remarks"]


@exhaustive
def test_an_interrupted_run_resumes():
    hand_in({f"s{i}/k.cl": RIGHT + f"// {i}" for i in range(6)})
    os.mkdir("tmp")
    run = subprocess.Popen([GPGPU, "mark", "class", "--no-oclgrind", "--jobs", "1"], env={**os.environ, "TMPDIR": os.path.abspath("tmp")})
    wait_until(lambda: list(Path().glob("marks-reports/[0-9a-f]*")))
    run.send_signal(signal.SIGINT)
    assert run.wait() == -signal.SIGINT and not Path("marks.csv").exists() and not list(Path("tmp").glob("gpgpu*"))
    rows, said = mark()
    assert "of 6 checks are known" in said and [row["add"] for row in rows.values()] == ["10"] * 6


def test_a_bind_that_the_trial_kernel_cannot_take():
    hand_in({"a/k.cl": RIGHT})
    refused("the lab has no 'nonsense'", "mark", "class", "--bind", "A=nonsense", status=3)


def test_the_sandbox_is_never_left_out():
    hand_in({"a/k.cl": RIGHT})
    refused("apt install bubblewrap", "mark", "class", "--sandbox", status=3, env={"PATH": "/nowhere"})
    os.mkdir("bin")
    os.symlink("/bin/false", "bin/bwrap")
    refused("nothing was marked", "mark", "class", "--sandbox", status=3, env={"PATH": os.path.abspath("bin")})
    assert not list(Path().glob("marks*"))


@exhaustive
def test_the_sandbox_confines_a_class():
    """The class is right only if all four of its tries fail."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        hand_in({"a/GpuPerlinNoise.cpp": (ROOT / "tests/hosts/perlin_plain.cpp").read_text() + """
            #include <arpa/inet.h>
            #include <cstdio>
            #include <cstdlib>
            const sockaddr_in address = {AF_INET, htons(%d), {htonl(INADDR_LOOPBACK)}};
            void* volatile block = std::malloc(5ULL << 30);
            const bool escaped = (std::fopen("%s", "w") != nullptr) | (std::fopen("%s", "r") != nullptr) | (block != nullptr) |
                                 (connect(socket(AF_INET, SOCK_STREAM, 0), (const sockaddr*)&address, sizeof address) == 0);
            const int ended = escaped ? (std::exit(1), 1) : 0;
        """ % (server.getsockname()[1], os.path.abspath("written"), os.path.abspath("class/a/GpuPerlinNoise.cpp"))})
        assert mark("--sandbox")[0]["a"]["perlin-host"] == "10" and not Path("written").exists()
        assert mark()[0]["a"]["perlin-host"] == "0" and Path("written").exists()


def test_gradescope():
    """By gradescope/autograder_samples, docs/specs.md. The build that setup.sh makes is this one."""
    subprocess.run([ROOT / "scripts/package-gradescope", ROOT / "packaging/gradescope/weights.csv", "autograder.zip"], check=True)
    with zipfile.ZipFile("autograder.zip") as archive:
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o100 and archive.read("setup.sh").startswith(b"#!")
        archive.extractall("source")
    for folder in ("source/gpgpu/build", "results", "submission"):
        os.mkdir(folder)
    os.symlink(GPGPU, "source/gpgpu/build/gpgpu")
    Path("submission/Addition.cl").write_text(RIGHT)
    Path("submission/photo.png").write_text("")
    subprocess.run(["bash", "source/run_autograder"], check=True)
    results = json.loads(Path("results/results.json").read_text())
    assert results["score"] == 10 and "photo.png" in results["output"]
    assert [(test["score"], test["max_score"], test["status"], test["visibility"]) for test in results["tests"]] == [
        (10, 10, "passed", "visible"), (0, 10, "failed", "visible"), (0, 10, "failed", "visible")]
    assert all(isinstance(test[key], str) for test in results["tests"] for key in ("name", "output"))
