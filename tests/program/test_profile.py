"""`gpgpu profile`: its counts against published ones and against an independent calculation, its advice, and its errors."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import lockstep
import numpy as np
import pytest
from profiling import A, TRANSPOSE, one_liners, profile, transposes
from support import BUILD, KERNELS, ROOT, edited, exhaustive, gpgpu, needs_oclgrind, refused, report, sampled


def picked(counts, *names):
    return tuple(counts[name] for name in names)


def test_without_oclgrind_it_says_how_to_get_it():
    refused("scripts/setup profile", "profile", "Addition.cl", status=3, env={"PATH": "/nowhere"})


@pytest.mark.parametrize("words, arguments", [
    ("name a kernel", []),
    ("name a kernel", ["Addition.cl", "--", "true"]),
    ("goes after --", ["./transpose"]),
    ("no such program", ["--", "no-such-program"]),
    (".json", ["Addition.cl", "-o", "p.txt"]),
    ("-o report.json", ["--json", "--", "true"]),
    ("--size is for a lab's kernel", ["--size", "8x8", "--", "true"]),
    ("32", ["--warp", "48", "Addition.cl"]),
])
def test_bad_usage(words, arguments):
    refused(words, "profile", *arguments)


@needs_oclgrind
def test_the_sectors_in_nvidias_guide():
    launches = one_liners([f"b[i] = a[{index}];" for index in ("i", "i + 1", "2 * i", "8 * i", "100 * i", "7", "31 - i")])
    assert [picked(launch["global"]["load"], "requests", "sectors", "least_sectors", "bytes") for launch in launches] == [
        (1, sectors, least, 128) for sectors, least in ((4, 4), (5, 4), (8, 4), (32, 4), (32, 4), (1, 1), (4, 4))]


@needs_oclgrind
@pytest.mark.parametrize("side", [128, pytest.param(4096, marks=exhaustive)])
def test_the_published_transposes(side):
    """Nsight counted those of 4096² doubles. So large a launch is sampled."""
    launches, result = profile(TRANSPOSE.replace("float", "double"), transposes(side, words=2))
    assert [(*picked(each["global"]["load"], "requests", "sectors"), *picked(each["global"]["store"], "requests", "sectors"),
             each["local"]["load"]["wavefronts"]) for each in launches] == [
        tuple(count // (4096 // side)**2 for count in counts) for counts in (
            (524288, 4194304, 524288, 16777216, 0), (524288, 4194304, 524288, 4194304, 16777216), (524288, 4194304, 524288, 4194304, 1048576))]
    assert [[item["kind"] for item in each["advice"]] for each in launches] == [["uncoalesced"], ["bank-conflict"], []]
    assert sum(each["sampled"] for each in launches) == result.stderr.count("This is a sample") == (3 if side == 4096 else 0)


@needs_oclgrind
@pytest.mark.parametrize("seed, warp", sampled([(1, 32), (2, 64), (3, 32)], every=3))
def test_random_kernels_against_a_lockstep_interpreter(seed, warp):
    lines, shapes = list(lockstep.HEAD), random.Random(seed)
    kernels = [lockstep.Kernel(f"k{n}", 100 * seed + n, lines) for n in range(12)]
    groups = [shapes.choice([(64,), (45,), (7, 9), (16, 4), (4, 3, 6)]) for _ in kernels]
    launches, _ = profile("\n".join(lines), [(f"k{n}", group, group, [A, ("local", lockstep.BYTES)]) for n, group in enumerate(groups)], "--warp", warp)
    requests = 0
    for kernel, group, launch in zip(kernels, groups, launches, strict=True):
        found = {(line["line"], space, kind): {name: line[space][kind][name] for name in ("requests", "bytes", cost)}
                 for line in launch["lines"] for space, cost in (("global", "sectors"), ("local", "wavefronts"))
                 for kind in ("load", "store") if line[space][kind]["requests"]}
        assert found == {key: dict(counts) for key, counts in kernel.count(int(np.prod(group)), warp).items()}
        requests += sum(counts["requests"] for counts in found.values())
    assert requests > 500


@needs_oclgrind
def test_vectors_and_their_parts():
    cases = {  # the requests, sectors and bytes of the loads, and of the stores
        "((global float4*)b)[i] = ((global float4*)a)[i];": (1, 16, 512, 1, 16, 512),
        "((global float4*)b)[i] = (float4)(i, g, i + 1, 2);": (0, 0, 0, 1, 16, 512),
        "float3 v = i; ((global float3*)b)[i] = v;": (0, 0, 0, 1, 16, 384),
        "((global float4*)b)[i].yz = ((global float4*)a)[i].zw;": (1, 16, 256, 1, 16, 256),
        "((global float4*)b)[i].w = ((global float4*)a)[i].y;": (1, 16, 128, 1, 16, 128),
        "vstore3(vload3(i, a), i, b + 1);": (1, 12, 384, 1, 13, 384),
        "vstore16(vload16(i, a), i, b);": (1, 64, 2048, 1, 64, 2048),
        "vstore_half(vload_half(i, (global half*)a), i, (global half*)b);": (1, 2, 64, 1, 2, 64),
        "typedef struct { float x, y, z; } S; ((global S*)b)[i] = ((global S*)a)[i];": (1, 12, 384, 1, 12, 384),
        "#define BOTH(p) p[2 * i] = 1; p[2 * i + 1] = 2\nBOTH(b);": (0, 0, 0, 2, 16, 256),
        "event_t e = async_work_group_copy(t, a, 96, 0); wait_group_events(1, &e); b[i] = t[i];": (3, 12, 384, 1, 4, 128),
        'float w[3] = {1, 2, 1}; if (i > 99) printf("%d", i); b[i] = w[i % 3];': (0, 0, 0, 1, 4, 128),
    }
    found = [sum((picked(launch["global"][kind], "requests", "sectors", "bytes") for kind in ("load", "store")), ()) for launch in one_liners(cases)]
    assert dict(zip(cases, found)) == cases


@needs_oclgrind
def test_a_kernels_totals():
    plain, halo, quarter, atomics = one_liners([
        "b[g] = 2.0f * a[g] + 1.0f;",
        "t[i] = a[i] + a[i] + a[i]; barrier(CLK_LOCAL_MEM_FENCE); b[g] = t[63 - i]; barrier(CLK_LOCAL_MEM_FENCE);",
        "if (i % 4 == 0)\nb[g] = 1;",
        "atomic_inc((global int*)b + i / 8); atomic_add((local int*)t, 1);",
    ], size=(256,), group=(64,))
    assert picked(plain, "bytes_moved", "float_operations", "operations_per_byte", "reads_per_word", "active_lanes") == (2048, 512, 0.25, 1, 1)
    assert picked(halo, "barriers", "reads_per_word_in_group", "reads_per_word") == (8, 3, 12)
    assert [line["active_lanes"] for line in quarter["lines"]] == [1, 1, 0.25] and 0.25 < quarter["active_lanes"] < 1
    assert [picked(atomics[space]["atomic"], "requests", "operations", "turns") for space in ("global", "local")] == [(8, 256, 64), (8, 256, 256)]


@needs_oclgrind
def test_advice():
    tree = "t[i] = a[g]; barrier(CLK_LOCAL_MEM_FENCE); for (%s) { %s barrier(CLK_LOCAL_MEM_FENCE); } if (i == 0) b[get_group_id(0)] = t[0];"
    cases = {
        "b[g] = a[g] + a[g + 1] + a[g + 2];": [],
        "if (g < 1000) b[g] = a[g] > 5 ? a[g] : 0;": [],
        tree % ("int s = 128; s > 0; s /= 2", "if (i < s) t[i] += t[i + s];"): [],
        tree % ("int s = 1; s < 256; s *= 2", "if (i % (2 * s) == 0) t[i] += t[i + s];"): ["divergence"],
        tree % ("int s = 1; s < 256; s *= 2", "if (2 * s * i < 256) t[2 * s * i] += t[2 * s * i + s];"): ["bank-conflict"],
        "b[64 * g] = a[g];": ["uncoalesced"],
        "b[8 * g] = a[8 * g] + a[8 * g + 1];": ["uncoalesced"],
        "if (i % 2) b[g] = a[g];": [],
        "if (i == 0) for (int n = 0; n < 256; n++) t[0] += t[n]; b[g] = 0;": ["divergence"],
        "float s = 0; for (int n = 0; n < 100; n++) s += a[n]; b[g] = s;": ["reread"],
        "b[g] = a[g * g * 37 % 60000];": ["uncoalesced"],
        "float x = a[g]; for (int n = 0; n < i % 32 * 4; n++) x = x * x + 1; b[g] = x;": ["divergence"],
        "atomic_add((global int*)b, a[g]);": ["atomic-contention"],
        "atomic_inc((global int*)b + g * 37 % 50 * 8);": ["atomic-contention"],
        "for (int n = 0; n < 8; n++) b[g] += n;": ["rewritten"],
        "float s = 0; for (int n = 0; n < 16; n++) s += a[g + 32 * n]; for (int n = 0; n < 16; n++) s += a[g + n]; b[g] = s;": ["reread"],
    }
    launches = one_liners(cases, size=(1024,), group=(256,))
    assert {body: [item["kind"] for item in launch["advice"]] for body, launch in zip(cases, launches)} == cases
    assert launches[5]["advice"][0]["message"] == "neighbouring work-items write 256 bytes apart, so a warp takes 32 sectors where 4 would do"


@needs_oclgrind
def test_the_textbooks_kernels_get_no_false_alarm():
    tile = ("const int j = get_local_id(1), at = get_global_id(1) * 32 + g; t[j * %d + i] = a[at]; barrier(CLK_LOCAL_MEM_FENCE); b[at] = t[i * %d + j];")
    assert [len(launch["advice"]) for launch in one_liners([tile % (16, 16), tile % (17, 17)], size=(32, 32), group=(16, 16))] == [1, 0]
    tree, pixels = one_liners([
        "t[i] = a[g]; for (int s = 16; s > 0; s /= 2) { barrier(CLK_LOCAL_MEM_FENCE); if (i < s) t[i] += t[i + s]; } if (i == 0) b[g] = t[0];",
        "global uchar* p = (global uchar*)a + 4 * g; b[g] = p[0] + p[1] + p[2] + p[3];"])
    assert tree["advice"] == [] and pixels["reads_per_word"] == 1


@needs_oclgrind
@exhaustive
def test_a_missing_guard_is_found_outside_the_sample():
    source = "kernel void k(global float* a) { a[get_global_id(0)] = 1.0f; }"
    (launch,), result = profile(source, [("k", (1 << 23,), (64,), [("buffer", "a", (1 << 23) - 1)])], status=1)
    assert launch["sampled"] and launch["errors"] == ["line 1: Invalid write of size 4"] and "results are incomplete" in result.stderr


@needs_oclgrind
def test_groups_of_one_and_groups_left_open():
    source = "kernel void k(global float* a, constant float* c) { a[get_global_id(0)] = c[get_global_id(0)]; }"
    (open_, single), result = profile(source, [("k", (1920,), group, [A, ("buffer", "c", 1920)]) for group in (None, (1,))])
    assert (open_["local_size"], open_["active_lanes"], open_["global"]["store"]["sectors"]) == ([192], 1, 240)
    assert (open_["global"]["load"]["requests"], open_["constant"]["load"]["addresses"]) == (0, 1920)
    assert [[item["kind"] for item in each["advice"]] for each in (open_, single)] == [["constant-spread"], ["group-size"]]
    assert "leaves the groups' size to the driver" in result.stderr


@needs_oclgrind
@pytest.mark.parametrize("flags, env", sampled([([], {}), ([], {"GPGPU_DEVICE": "none at all"}), (["--exact"], {})], every=3))
def test_a_sampled_program_gets_its_results(flags, env):
    source = "kernel void k(global float* a, int n) { for (int i = 0; i < n; i++) a[get_global_id(0)] += 1.0f; }"
    (launch,), result = profile(source, [("k", (1 << 16,), (64,), [A, 24])], *flags, env=env)
    assert np.array_equal(np.load("a.npy"), np.arange(1 << 16) + 24)
    assert launch["sampled"] == (not flags) and launch["global"]["store"]["requests"] == 24 << 11
    assert ("no other device" in result.stderr) == bool(env)


@needs_oclgrind
@exhaustive
def test_long_work_items_are_stopped():
    source = "kernel void k(global float* a, int n) { for (int i = 0; i < n; i++) { a[get_global_id(0)] += 1.0f; barrier(CLK_GLOBAL_MEM_FENCE); } }"
    (launch,), _ = profile(source, [("k", (128,), (64,), [A, 10**6])])
    assert np.array_equal(np.load("a.npy")[:128], np.arange(128) + 10**6)
    assert picked(launch, "stopped", "errors", "active_lanes") == (True, [], 1)

    Path("k.cl").write_text(edited(KERNELS / "Addition.cl", ("if (", "while (")))
    assert "Perhaps a loop never ends" in gpgpu("profile", "k.cl").stdout


@needs_oclgrind
def test_lines_are_those_of_the_students_own_files():
    os.mkdir("my lab")
    Path("my lab/Put.h").write_bytes(b"\xef\xbb\xbf// caf\xc3\xa9\r\ninline void put(global int* to, int value) {\r\n\t*to = value;\r\n}\r\n")
    Path("my lab/k.cl").write_text('#include "Put.h"\nkernel void f(global int* p, global int* q, global int* r, int n) {\n'
                                   "    for (int i = 16 * get_global_id(0); i < min(n, 16 * (int)get_global_id(0) + 16); i++)\n"
                                   "        put(p + i, q[i] + r[i]);\n}\n")
    for path in ("my lab/k.cl", Path("my lab/k.cl").resolve()):
        (launch,) = report("profile", path)["launches"]  # without the trials that tell p from q and r
        assert [(Path(line["file"]).name, line["line"]) for line in launch["lines"] if line["global"]["store"]["requests"]] == [("Put.h", 3)]
    printed = gpgpu("profile", path).stdout
    assert "3 |     *to = value;" in printed and "64 bytes apart" in printed and "`p`, `q` and `r`" in printed

    shutil.copy("my lab/Put.h", ".")  # a program leaves its includes to the compiler
    _, result = profile('#include "Put.h"\nkernel void k(global int* a) { put(a, 1); }', [("k", (32,), (32,), [A])])
    assert "3 |     *to = value;" in result.stderr


@needs_oclgrind
def test_a_kernels_printf_stays_out_of_the_json():
    Path("k.cl").write_text(edited(KERNELS / "Addition.cl", ("if (", 'if (i == 0) printf("hello"); if (')))
    result = gpgpu("profile", "k.cl", "--json")
    assert len(json.loads(result.stdout)["launches"]) == 1 and "hello" in result.stderr


@needs_oclgrind
def test_a_program_that_loads_opencl_by_hand_and_has_two_contexts():
    script = """
from ctypes import *
cl, platform, device, one = CDLL("libOpenCL.so.1"), c_void_p(), c_void_p(), byref(c_size_t(64))
def make(name, *arguments):
    getattr(cl, name).restype = c_void_p
    return c_void_p(getattr(cl, name)(*arguments, None))
cl.clGetPlatformIDs(1, byref(platform), None)
cl.clGetDeviceIDs(platform, c_ulong(4), 1, byref(device), None)
for context in [make("clCreateContext", None, 1, byref(device), None, None) for _ in range(2)]:
    queue, buffer = make("clCreateCommandQueue", context, device, c_ulong(0)), make("clCreateBuffer", context, c_ulong(1), c_size_t(256), None)
    program = make("clCreateProgramWithSource", context, 1, byref(c_char_p(b"kernel void k(global int* a) { a[get_global_id(0)] = 1; }")), None)
    cl.clBuildProgram(program, 0, None, None, None, None)
    kernel = make("clCreateKernel", program, b"k")
    cl.clSetKernelArg(kernel, 0, c_size_t(8), byref(buffer))
    cl.clEnqueueNDRangeKernel(queue, kernel, 1, None, one, one, 0, None, None)
    cl.clFinish(queue)
"""
    gpgpu("profile", "-o", "p.json", "--", sys.executable, "-c", script)
    assert [launch["global"]["store"]["sectors"] for launch in json.loads(Path("p.json").read_text())["launches"]] == [8, 8]


@needs_oclgrind
@exhaustive
def test_a_program_may_release_its_context_while_it_exits():
    subprocess.run(["c++", ROOT / "docs/examples/Transpose.cpp", "-o", "transpose", "-lOpenCL"], check=True)
    spoil_freed_memory = {"GLIBC_TUNABLES": "glibc.malloc.tcache_count=0:glibc.malloc.perturb=165"}
    result = gpgpu("profile", "--", "./transpose", ROOT / "docs/examples/Transpose.cl", env=spoil_freed_memory)
    assert result.stdout.count(": 0 wrong") == 3


@needs_oclgrind
def test_what_goes_wrong_is_said():
    (launch,) = one_liners(["b[i] = a[i - 1];"], status=1)
    assert launch["errors"] == ["line 2: Invalid read of size 4"]
    Path("k.cl").write_text(edited(KERNELS / "Addition.cl", ("get_global_id(0);", "get_global_id(0)")))
    assert re.search(r"k\.cl:\d+:\d+: error.*\n.*get_global_id", gpgpu("profile", "k.cl", status=2).stderr)
    refused("needs a host program", "profile", ROOT / "docs/examples/Transpose.cl")
    refused("no kernel ran", "profile", "--", "true", status=1)
    gpgpu("profile", "-o", "p.json", "--", "sh", "-c", f"'{BUILD}/gpgpu' Addition.cl --count 64 --headless; exit 7", status=1)
    assert picked(json.loads(Path("p.json").read_text()), "exit_status") == (7,)

    os.mkdir("bin")
    Path("bin/oclgrind").write_text("#!/bin/sh\necho Oclgrind 1.0\n")
    os.chmod("bin/oclgrind", 0o755)
    refused("another version", "profile", "Addition.cl", status=3, env={"PATH": f"bin:{os.environ['PATH']}"})


def assert_suits_a_gpu(launch):
    stores = launch["global"]["store"]
    assert stores["bytes"] >= 0.9 * 32 * stores["sectors"] > 0
    assert launch["local"]["load"]["bank_conflicts"] == launch["local"]["store"]["bank_conflicts"] == 0


@needs_oclgrind
@pytest.mark.parametrize("name", sampled(["PerlinNoiseTuned", "Addition", "ParticleSystemTuned", "PerlinNoise", "ParticleSystem"], every=2))
def test_our_kernels_suit_a_gpu(name):
    launch = report("profile", f"{name}.cl")["launches"][-1]
    assert not launch["sampled"]
    assert_suits_a_gpu(launch)


@needs_oclgrind
@pytest.mark.parametrize("recipe, flags", sampled([("perlin()", "--size 64x32"), ("voronoi()", "--size 32x8x4"), ("simplex()", "--size 1024"),
                                                   ("cells", "--size 32x8"), ("perlin()", "--points p.csv")], every=5))
def test_the_noise_kernels_suit_a_gpu(recipe, flags):
    np.savetxt("p.csv", np.random.default_rng(1).random((512, 2)), delimiter=",")
    gpgpu("profile", "-o", "p.json", "--", BUILD / "gpgpu", "noise", recipe, *flags.split(), "--headless", "-o", "n.npy")
    assert_suits_a_gpu(json.loads(Path("p.json").read_text())["launches"][-1])
