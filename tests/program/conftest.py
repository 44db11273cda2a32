import pytest


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """Every test starts in an empty folder, without a display, on PoCL."""
    monkeypatch.chdir(tmp_path)
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "RUSTICL_ENABLE"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setenv("GPGPU_DEVICE", "portable")
