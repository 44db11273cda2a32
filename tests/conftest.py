import os
import shutil

import pytest


def pytest_collection_modifyitems(config, items):
    left_out = {"": "exhaustive", "most": "rest"}.get(os.environ.get("GPGPU_EXHAUSTIVE", ""))
    if left_out:
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker(left_out)])
        items[:] = [item for item in items if not item.get_closest_marker(left_out)]


def pytest_runtest_setup(item):
    if item.get_closest_marker("oclgrind") and not shutil.which("oclgrind"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Oclgrind is not installed")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """Every test starts in an empty folder, without a display, on PoCL."""
    monkeypatch.chdir(tmp_path)
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "RUSTICL_ENABLE"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("GPGPU_DEVICE", "portable")
