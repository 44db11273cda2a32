"""Nothing from a user's file or its name reaches the terminal as a control character."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from mistakes import ADD
from support import GPGPU, edited

NAME = "a\x1b[2J\r\n\x07\x9b\u202eb"
SHOWN = r"a\x1b[2J\x0d\x0a\x07\u009b\u202eb"


def printed(*arguments):
    result = subprocess.run([GPGPU, *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    text = result.stdout.decode()  # strictly
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]", text), text
    return text


@pytest.mark.parametrize("arguments", ["{}.cl", "check {}.cl --no-oclgrind", "check . --no-oclgrind", "{}-missing.cl", "new {}", "noise x --size 2x2 -o {}.png"])
def test_names(arguments):
    Path(NAME + ".cl").write_text(edited(ADD, ("A[i] +", "oops +")))
    text = printed(*(word.format(NAME) for word in arguments.split()))
    assert SHOWN in text and "\n\\x07" not in text


def test_such_a_name_runs_and_stays_whole_in_json():
    name = "a\x1b\r\n\x0b\x7f\x9b.cl"
    Path(name).write_text(ADD.read_text())
    (result,) = json.loads(subprocess.run([GPGPU, "check", name, "--no-oclgrind", "--json"], capture_output=True).stdout)
    assert result["passed"] and result["file"] == name
    printed("check", name, "--no-oclgrind", "--json")
    assert r"\xff.cl" in printed(os.fsdecode(b"\xff.cl"))


@pytest.mark.parametrize("name, text, arguments", [
    ("k.cl", "#error \x1b[2J\nvoid simple_add();", "k.cl"),
    ("k.cl", '#include "\x1b[2J.h"\nvoid simple_add();', "check k.cl"),
    ("r.noise", "perlin() \x1b[2J", "noise r.noise"),
    ("s.csv", "x,y,vx,vy\n0,0,\x1b[2J,0\n", "ParticleSystem.cl --load s.csv"),
    ("p.csv", "0,0,0,0\n1,\x1b[2J,0,0\n", "noise x --palette p.csv -o x.png"),
])
def test_contents(name, text, arguments):
    Path(name).write_text(text)
    assert "[2J" in printed(*arguments.split())
