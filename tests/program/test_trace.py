"""`gpgpu trace`, on tests/drivers/TracedProgram.cpp, on PyOpenCL and on gpgpu itself."""

import json
import os
import shutil
import signal
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from support import BUILD, GPGPU, LAYER, array, exhaustive, gpgpu, refused, sampled

PROGRAM = str(BUILD / "tests/traced-program")


@pytest.fixture(autouse=True)
def one_driver(monkeypatch):
    monkeypatch.setenv("OCL_ICD_VENDORS", "/etc/OpenCL/vendors/pocl.icd")


def trace(*command, status=0, **options):
    result = gpgpu("trace", "-o", "trace.json", "--", *command, status=status, **options)
    return json.loads(Path("trace.json").read_text()), result


@pytest.mark.parametrize("words", ["", "no-const ints", "frames", "in-pieces", "unused-input", "times-zero", "prints", "poll frames", "frames events tidy", "threads frames poll"])
def test_a_right_program_keeps_its_results_and_gets_no_finding(words):
    report, result = trace(PROGRAM, *words.split())
    assert report["findings"] == [] and report["exit_status"] == 0 and report["traced"]
    assert result.stdout == subprocess.run([PROGRAM, *words.split()], capture_output=True, text=True).stdout
    assert f"sum {(6 if 'threads' in words else 1) * 1000**2}\n" in result.stdout and result.stdout.count("hello") == ("prints" in words)


@pytest.mark.parametrize("words, kind, severity, message", sampled([
    ("uneven", "call-failed", "error", "1000 work-items do not divide into groups of 64; round up to 1024 and guard the kernel"),
    ("huge-group", "call-failed", "error", "a group of 1048576 work-items is too large"),
    ("unset", "call-failed", "error", "without argument 4 (`n`)"),
    ("size_t", "call-failed", "error", "declared as int, which has 4 bytes, and is given 8"),
    ("misnamed", "call-failed", "error", "did you mean 'axpy'"),
    ("syntax", "call-failed", "error", "expected ';'"),
    ("no-flag", "call-failed", "error", "Add CL_MEM_COPY_HOST_PTR"),
    ("read-past", "call-failed", "error", "16000 bytes do not fit in the buffer for `c` of axpy, which has 4000"),
    ("times", "call-failed", "error", "CL_QUEUE_PROFILING_ENABLE"),
    ("gpu-only", "call-failed", "error", "no device of the type"),
    ("write-elements", "short-transfer", "error", "1000 is the number of elements"),
    ("write-pointer no-const", "short-transfer", "error", "for a pointer"),
    ("read-elements", "short-transfer", "error", "only 1000 of the 4000 bytes"),
    ("read-vector", "short-transfer", "error", "for a std::vector"),
    ("buffers-in-elements", "short-transfer", "error", "room for 250 elements"),
    ("no-upload", "never-uploaded", "error", "`b` of axpy"),
    ("no-upload no-const", "never-uploaded", "error", "`b` of axpy"),
    ("no-upload no-const ints", "never-uploaded", "error", "`b` of axpy"),
    ("accumulate", "never-uploaded", "error", "`c` of axpy"),
    ("accumulate ints", "never-uploaded", "error", "`c` of axpy"),
    ("write-half", "short-transfer", "error", "only the first 2000 of the 4000 bytes"),
    ("too-few", "unwritten-result", "error", "960 work-items, and the last 40 were never written"),
    ("no-launch", "unwritten-result", "error", "before any kernel"),
    ("no-wait", "unawaited", "error", "never waits"),
    ("write-changes", "unawaited", "error", "changed or freed"),
    ("int-for-float", "argument-type", "error", "the integer 2"),
    ("float-for-int", "argument-type", "error", "the float 1000"),
    ("read-only-output", "wrong-access", "error", "writes to the buffer for `c`"),
    ("write-only-input", "wrong-access", "error", "(`a`) of axpy is an input"),
    ("write-only-input no-const", "wrong-access", "error", "reads from the buffer for `a`"),
    ("host-array", "argument-type", "error", "takes a buffer, and is given something else"),
    ("no-guard", "out-of-bounds", "error", "rounded up to 1024 work-items"),
    ("frames leak", "leak", "warning", "43 buffers"),
    ("frames events", "leak", "warning", "clReleaseEvent"),
    ("frames rebuild", "repeated-work", "advice", "built 4 times"),
    ("frames reallocate", "repeated-work", "advice", "buffers of 4000 bytes"),
    ("frames reupload", "repeated-work", "advice", "holds them already"),
    ("frames reupload no-const", "repeated-work", "advice", "holds them already"),
], every=3))
def test_mistakes_are_named(words, kind, severity, message):
    findings = trace(PROGRAM, *words.split(), status=int(severity == "error"))[0]["findings"]
    assert (findings[0]["kind"], findings[0]["severity"]) == (kind, severity) and message in findings[0]["message"], findings
    assert findings[0]["call"].startswith("cl")
    assert words.startswith("write") or len([finding for finding in findings if finding["kind"] != "crash"]) == 1, findings
    assert {finding["kind"] for finding in findings} - {"crash"} == {kind}, findings  # PoCL crashes on the null of a failed call


def test_a_mistake_in_every_frame_and_thread_is_reported_once():
    report, result = trace(PROGRAM, "uneven", "frames", "threads", status=1)
    assert [finding["times"] for finding in report["findings"]] == [240] and result.stderr.count("do not divide") == 1


def test_findings_outlast_a_crash():
    report, _ = trace(PROGRAM, "int-for-float", "crash", status=1)
    assert [finding["kind"] for finding in report["findings"]] == ["argument-type", "crash"] and report["exit_status"] == 128 + signal.SIGSEGV


def test_the_programs_own_status_input_and_children():
    report, result = trace("sh", "-c", f'read word; "{PROGRAM}" fail; "{PROGRAM}" fail $word', input="too-few\n", status=1)
    assert report["exit_status"] == 7 and len(report["findings"]) == 1 and result.stdout.count("sum") == 2
    assert trace(PROGRAM, "fail")[0]["exit_status"] == 7


def test_an_interrupt_ends_the_program_and_not_the_report():
    with subprocess.Popen([GPGPU, "trace", "-o", "trace.json", "--", PROGRAM, "forever", "int-for-float"], stdout=subprocess.PIPE) as tracer:
        assert tracer.stdout.readline() == b"running\n"
        tracer.terminate()
        assert tracer.wait(60) == 1
    assert [finding["kind"] for finding in json.loads(Path("trace.json").read_text())["findings"]] == ["argument-type"]


@exhaustive
def test_a_long_run_takes_no_more_memory():
    def kilobytes(*words):
        trace("/usr/bin/time", "-f", "%M", "-o", "peak", PROGRAM, *words)
        return int(Path("peak").read_text())

    kilobytes()  # the first run compiles
    assert kilobytes("long") < kilobytes("frames") + 2000


def test_the_page_is_whole_and_its_text_stays_text():
    os.symlink(PROGRAM, "<script>")
    gpgpu("trace", "-o", "page.html", "-o", "trace.json", "--", "./<script>", "frames", "too-few", status=1)
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, attributes: tags.append((tag, dict(attributes))), texts.append
    parser.feed(Path("page.html").read_text())
    assert "script" not in dict(tags) and not any({"src", "href"} & attributes.keys() for _, attributes in tags)
    assert all(any(words in text for text in texts) for words in ("never written", "Where the time went", "launch: axpy", "download: read, 4000 bytes", "close up"))
    totals = {(total["activity"], total["name"]): total for total in json.loads(Path("trace.json").read_text())["totals"]}
    assert (totals["launch", "axpy"]["calls"], totals["download", "read"]["bytes"]) == (40, 160000) and totals["launch", "axpy"]["device_ms"] > 0


@pytest.mark.parametrize("arguments", sampled(["ParticleSystemTuned.cl --particles 500 --steps 40", "PerlinNoise.cl", "Addition.cl --repeat 3", "ParticleSystem.cl", "noise island --size 64x64"], every=5))
def test_gpgpus_own_host_code(arguments):
    report, _ = trace(GPGPU, *arguments.split(), "--headless", "-o", "traced.npy")
    assert report["findings"] == [] and np.array_equal(np.load("traced.npy"), array(*arguments.split()))


@exhaustive
def test_pyopencl():
    Path("demo.py").write_text("""
import sys, numpy as np, pyopencl as cl, pyopencl.array as array
queue = cl.CommandQueue(context := cl.create_some_context(interactive=False))
values = array.to_device(queue, np.arange(1000, dtype=np.float32))
scale = cl.Program(context, "kernel void scale(global float* x, float k) { x[get_global_id(0)] *= k; }").build().scale
scale(queue, (1000,), None, values.data, getattr(np, sys.argv[1])(3))
print((values + 1).get().sum())
""")
    report, result = trace("/usr/bin/python3", "demo.py", "float32")
    assert report["findings"] == [] and float(result.stdout) == 3 * 499500 + 1000
    assert [finding["kind"] for finding in trace("/usr/bin/python3", "demo.py", "int32", status=1)[0]["findings"]] == ["argument-type"]


@exhaustive
def test_on_a_second_runtime():
    rusticl = {"OCL_ICD_VENDORS": "/etc/OpenCL/vendors/rusticl.icd", "RUSTICL_ENABLE": "llvmpipe"}
    assert trace(PROGRAM, "frames", env=rusticl)[0]["findings"] == []
    assert trace(PROGRAM, "too-few", env=rusticl, status=1)[0]["findings"][0]["kind"] == "unwritten-result"


def test_it_goes_beside_another_layer():
    assert "no room for a buffer" in trace(PROGRAM, env=LAYER | {"FAULT": "clEnqueueReadBuffer 0 -4"}, status=1)[1].stderr


def test_what_cannot_be_traced():
    report, result = trace("true")
    assert not report["traced"] and "no OpenCL call was seen" in result.stderr
    refused("cannot start nothing-here", "trace", "--", "nothing-here")
    refused("gpgpu trace -- ./a.out", "trace", "./a.out")
    refused(".json, .html", "trace", "-o", "a.txt", "--", "true")
    shutil.copy(GPGPU, "alone")
    refused("./alone", "trace", "--", "alone")
    assert subprocess.run(["./alone", "trace", "--", "true"], capture_output=True).returncode == 3
