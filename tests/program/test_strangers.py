"""Kernels that were written without our starters."""

import re
from pathlib import Path

import numpy as np
import pytest
from mistakes import ADD, HANDOUT, IN_PLACE, PARTICLES
from support import ROOT, array, edited, exhaustive, gpgpu, refused, report, sampled

STRANGERS = ROOT / "tests/kernels/strangers"
FAILURES = {
    "wrong_damping_and_cursor": {"damping": "multiplied by dt", "cursor": "radius of the particles"},
    "wrong_every_fourth": {"every element written": "steps of 4"},
    "wrong_glsl_fract": {"compiles": "second argument"},
    "wrong_includes_solution": {"own work": "PerlinNoise.cl"},
    "wrong_neighbour_index": {"repulsion direction": "2 j and 2 j + 1"},
    "wrong_private_tile": {"group minimum and maximum": "is private"},
    "wrong_square_directions": {"gradient directions": "point in a square"},
    "wrong_u_for_v": {"blend of four corners": "needs v", "group minimum and maximum": "one axis alone"},
}


def messages(*arguments, status=0):
    (result,) = report("check", *arguments, "--no-oclgrind", status=status)
    return {check["name"]: check["message"] for check in result["checks"]}, [check["name"] for check in result["checks"] if not check["passed"]]


@pytest.mark.parametrize("name", sampled(sorted(path.stem for path in STRANGERS.glob("*.cl")), every=9))
def test_verdicts(name):
    expected = FAILURES[name] if name.startswith("wrong") else {}
    found, failed = messages(STRANGERS / f"{name}.cl", status=2 if "compiles" in expected else 1 if expected else 0)
    assert failed == list(expected) and all(words in found[stage] for stage, words in expected.items()), found


@pytest.mark.parametrize("text", sampled([
    "typedef float real; typedef uint size; kernel void f(global real* z, constant real* x, global const real* y, size n) { size i = get_global_id(0); if (i < n) z[i] = x[i] + y[i]; }",
    "kernel void f(global int* p, global int* q, global int* r) { int i = get_global_id(0); p[i] = q[i] + r[i]; }",
    "kernel void f(global const int* numbers, global const int* second, global int* total) { int i = get_global_id(0); total[i] = numbers[i] + second[i]; }",
    "kernel void f(global float4* a, global float4* b, global float4* c, int n) { int i = get_global_id(0); if (4 * i < n) c[i] = a[i] + b[i]; }",
    "kernel void f(global float* a, global float* b, global float* c, int n) { int i = get_global_id(0); if (i < n) vstore8(vload8(i, a) + vload8(i, b), i, c); }",
    "kernel void f(global uchar* total, global const uchar* more, global const int* length) { int i = get_global_id(0); if (i < *length) total[i] += more[i]; }",
    "__attribute__((reqd_work_group_size(48, 1, 1))) kernel void f(global long* a, global long* b, global long* c, local long* t) "
    "{ int i = get_global_id(0); t[get_local_id(0)] = a[i]; barrier(CLK_LOCAL_MEM_FENCE); c[i] = t[get_local_id(0)] + b[i]; }",
], every=6))
def test_additions_run_under_any_signature(text):
    Path("k.cl").write_text(text)
    table = array("k.cl", "--count", 1003)
    assert len(table) == 1003 and np.array_equal(table[:, 0] + table[:, 1], table[:, 2]) and np.ptp(table[:, 2]) > 50


def renamed(path, **names):
    return re.sub(r"\w+", lambda word: names.get(word[0], word[0]), path.read_text())


def test_trials_find_arguments_whose_names_say_nothing():
    roles = dict(zip("positions velocities nrParticles dt damping gravity repulsionRadius repulsionStrength boundaryRepulsionRadius "
                     "boundaryRepulsionStrength".split(), (f"q{i}" for i in (7, 3, 9, 0, 5, 1, 8, 2, 6, 4))))
    Path("k.cl").write_text(renamed(PARTICLES, updateParticles="move", **roles))
    flags = ("--particles", 100, "--steps", 30, "--cursor", "0,-0.7")
    assert np.array_equal(array("k.cl", *flags), array(PARTICLES, *flags))
    notes = gpgpu("k.cl", "--steps", 0, "--headless").stderr
    assert all(f"`{theirs}` is {ours}" in notes for ours, theirs in roles.items()), notes


@exhaustive
def test_settings_in_a_struct_and_a_fixed_count():
    settings = "dt damping gravity repulsionRadius repulsionStrength boundaryRepulsionRadius boundaryRepulsionStrength".split()
    head = ("typedef struct { float2 cursor; float " + ", ".join(settings) + "; } Settings;\n"
            "kernel void updateParticles(global const float2* positions, global const float2* velocities, constant Settings* s, "
            "global float2* nextPositions, global float2* nextVelocities) { const int nrParticles = 300; float2 cursor = s->cursor; "
            + "".join(f"float {name} = s->{name};" for name in settings))
    Path("k.cl").write_text(re.sub(r"kernel void updateParticles[^{]*{", head, PARTICLES.read_text()))
    assert np.allclose(array("k.cl", "--steps", 5), array(PARTICLES, "--steps", 5, "--particles", 300), atol=1e-4)
    refused("300 particles written into it", "k.cl", "--particles", 500)
    assert "`s.cursor` is" not in messages("k.cl")[0]["arguments"]


@exhaustive
def test_only_the_positions_are_double_buffered():
    text = edited(PARTICLES, ("global const float2* velocities", "global float2* velocities"), ("nextVelocities + me", "velocities + me"))
    Path("k.cl").write_text(re.sub(r",\s*global float2\* nextVelocities", "", text))
    assert np.array_equal(array("k.cl", "--steps", 7), array(PARTICLES, "--steps", 7))


@exhaustive
def test_a_perlin_kernel_with_one_dimension():
    Path("k.cl").write_text("""
        #define col_ (get_group_id(0) % 32 * 16 + get_local_id(0) % 16)
        #define row_ (get_group_id(0) / 32 * 16 + get_local_id(0) / 16)
    """ + edited(HANDOUT, ("get_global_id(0)", "col_"), ("get_global_id(1)", "row_"), ("get_local_id(1) * 16 +", ""), ("get_group_id(1) * 32 +", "")))
    assert np.array_equal(array("k.cl"), array(HANDOUT))
    assert "row by row" in messages("k.cl")[0]["group minimum and maximum"]


def test_an_argument_that_cannot_be_told_asks_for_bind():
    Path("k.cl").write_text(edited(ADD, ("const uint count", "const uint count, int factor"), ("+ B[i]", "+ factor * B[i]")))
    found, failed = messages("k.cl", status=2)
    assert failed == [] and found["arguments"].endswith("--bind factor=1")
    assert "`factor` is 1" in messages("k.cl", "--bind", "factor=1")[0]["arguments"]
    refused("should be", "k.cl", "--bind", "factor=2", "--count", 10, status=1)


@pytest.mark.parametrize("line, words", sampled([
    ("int k = threadIdx.x;", "get_global_id(0)"),
    ("__shared__ int tile[4];", "declared `local`"),
    ("__syncthreads();", "barrier(CLK_LOCAL_MEM_FENCE)"),
    ("float2 p = float2(1, 2);", "(float2)(a, b)"),
    ("int k = std::min(1, 2);", "not in C++"),
], every=5))
def test_a_foreign_habit_gets_its_opencl_form(line, words):
    Path("k.cl").write_text(edited(ADD, ("if (i < count)", line + "\nif (i < count)")))
    message = gpgpu("k.cl", status=2).stderr
    assert words in message and re.search(rf"k\.cl:10:\d+: error: .*\n    {re.escape(line)}\n +\^\n", message), message
    assert not re.search("pocl|_cl_|Spelling|/tmp", message)


@exhaustive
def test_warnings_that_mean_a_mistake_are_shown():
    Path("k.cl").write_text(edited(IN_PLACE, ("(float2)(p[0], p[1]) - cursor", "(p[0], p[1]) - cursor")))
    assert "means just `b`" in messages("k.cl", status=1)[0]["warnings"]
    Path("moved.cl").write_text("\n" + Path("k.cl").read_text())  # to a driver's cache, it is the same
    assert "moved.cl:30:" in gpgpu("moved.cl", "--steps", 0, "--headless").stderr


def test_flags_that_a_kernel_ignores():
    notes = gpgpu(HANDOUT, "--improved", "--hash", "sine", "--headless").stderr
    assert "--improved means nothing" in notes and "--hash sine means nothing" in notes
    assert "means nothing" not in gpgpu("PerlinNoise.cl", "--improved", "--hash", "sine", "--headless").stderr
