"""The reports' form. How fast anything is belongs to the benchmarks."""

import csv
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import gpgpu, sampled


@pytest.mark.parametrize("flags, experiments", sampled([(["--only", "groups"], "groups"), ([], "kernels schedulers dimensions particles groups store ladders")], every=2))
def test_every_experiment_reaches_every_report(flags, experiments):
    printed = gpgpu("bench", *flags).stdout
    results = json.loads(Path("gpgpu-bench.json").read_text())["results"]
    assert {chart["experiment"] for chart in results} == set(experiments.split())
    measurements = [m for chart in results for m in chart["measurements"]]
    assert all(m["value"] > 0 for m in measurements)
    assert flags or {"sequential", "OpenMP", "oneTBB parallel_for", "oneTBB flow graph", "OpenCL device 0", "transfer"} <= {m["series"] for m in measurements}
    with open("gpgpu-bench.csv", newline="") as file:
        assert [row["case"] for row in csv.DictReader(file)] == [m["case"] for m in measurements]
    page = Path("gpgpu-bench.html").read_text()
    titles = [ElementTree.fromstring(svg).find("title").text for svg in re.findall("<svg.*?</svg>", page)]
    assert titles == [chart["title"] for chart in results] and all(title in printed for title in titles)
    assert not re.search("http|src=|href=|nan|inf", page)
