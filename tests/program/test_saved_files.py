"""Files as people really save them give the clean file's result."""

from pathlib import Path

import numpy as np
import pytest
from support import KERNELS, array, gpgpu, pixels, refused

ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"]
STATE = np.array([[0.5, -0.25, 1, 0], [-0.75, 0.125, -2, 3]])


def save(name, text, encoding):
    Path(name).write_bytes(text.rstrip().replace("\n", "\r\n").encode(encoding))


def state_in(name):
    return array("ParticleSystem.cl", "--load", name, "--steps", 0)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_encodings(encoding):
    save("k.cl", "// caf\u00e9 \u2013 \u201cquoted\u201d\n" + (KERNELS / "Addition.cl").read_text(), encoding)
    assert "sums are right" in gpgpu("k.cl").stdout
    save("r.noise", "# caf\u00e9\n#: --size 5x3\na = perlin()\n2 * a", encoding)
    assert np.array_equal(array("noise", "r.noise"), 2 * array("noise", "perlin()", "--size", "5x3"))
    save("s.csv", "Mesur\u00e9 en 2026\n\nVY;X;y;vx\n0;0,5;-0,25;1\n;;;\n3;-0,75;0,125;-2", encoding)
    assert np.array_equal(state_in("s.csv"), STATE)
    save("p.csv", "Colour\tPosition\n#FF0000\t0\n#0000FF\t1", encoding)
    gpgpu("noise", "x", "--size", "2x1", "--palette", "p.csv", "-o", "p.png")
    assert pixels("p.png").tolist() == [[[255, 0, 0], [0, 0, 255]]]


@pytest.mark.parametrize("text", [
    "0.5,-0.25,1,0\n-0.75,0.125,-2,3",
    ",x,y,vx,vy\n0,0.5,-0.25,1,0\n1,-0.75,0.125,-2,3",
    "# x y vx vy\n5e-01 -2.5e-01 1 0\n-7.5e-01 1.25e-01 -2 3",
    '"x","y","vx","vy"\n"0,5","\u22120,25","1","0"\n"-0,75","0,125","-2","+3"',
])
def test_tables(text):
    save("s.csv", text, "utf-8")
    assert np.array_equal(state_in("s.csv"), STATE)


@pytest.mark.parametrize("dtype", ["<f4", ">f4", "<f8", ">f8", "i1", ">i2", "<i4", ">i8", "<u2"])
def test_npy(dtype):
    state = (abs(STATE) * 8 if "u" in dtype else STATE * 8).astype(dtype)
    for order in "CF":
        np.save("s.npy", np.asarray(state, order=order))
        assert np.array_equal(state_in("s.npy"), state)


@pytest.mark.parametrize("content, words", [
    ("x,y,vx\n1,2,3", "no column called vy"),
    ("x,y,vx,vy\n0,5,0,5,0,0", "s.csv:2"),
    ("x,y,vx,vy\n1e300,0,0,0", "the limit"),
    (np.zeros((4, 3)), "3 columns"),
    (np.zeros((2, 4), complex), "element type"),
    (np.full((2, 4), np.nan), "finite"),
])
def test_what_is_wrong_is_named(content, words):
    name = "s.csv" if isinstance(content, str) else "s.npy"
    save(name, content, "utf-8") if name == "s.csv" else np.save(name, content)
    refused(words, "ParticleSystem.cl", "--load", name)


def test_points():
    save("p.csv", "Survey\nid;Y;X\na;2,5;1\nb;-4;3", "utf-16")
    assert array("noise", "10 * x + y", "--points", "p.csv").tolist() == [12.5, 26]
