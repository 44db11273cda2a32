"""Times `gpgpu mark` on a class in which no two kernels are alike, with cold kernel caches.

Usage: marking.py GPGPU [STUDENTS] [FLAGS for gpgpu mark]
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

KERNELS = Path(__file__).resolve().parents[1] / "kernels"
SLIPS = {
    "Addition.cl": [("A[i] + B[i]", "A[i] - B[i]"), ("i < count", "i <= count")],
    "PerlinNoise.cl": [("* smooth_step(t)", "* t"), ("2.0f * M_PI_F", "M_PI_F"), ("left > 1;", "left > 2;")],
    "ParticleSystem.cl": [("-gravity", "gravity"), ("closeness * closeness", "closeness"), ("p - cursor", "cursor - p")],
}
SHARE_WRONG = 0.4


def write_class(folder: Path, students: int) -> int:
    """Returns the number of wrong kernels."""
    chance = random.Random(1)
    wrong = 0
    for student in range(students):
        with zipfile.ZipFile(folder / f"student{student:03}.zip", "w") as archive:
            for name, slips in SLIPS.items():
                text = (KERNELS / name).read_text() + f"int student(void) {{ return {student}; }}\n"
                if chance.random() < SHARE_WRONG:
                    text = text.replace(*chance.choice(slips))
                    wrong += 1
                archive.writestr(name, text)
    return wrong


def main() -> None:
    program, *rest = sys.argv[1:]
    students = int(rest.pop(0)) if rest and rest[0].isdigit() else 100
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "class")
        folder.mkdir()
        wrong = write_class(folder, students)
        start = time.monotonic()
        subprocess.run([program, "mark", folder, "-o", f"{scratch}/marks.csv", *rest], check=True,
                       env={**os.environ, "POCL_CACHE_DIR": f"{scratch}/cache"})
        seconds = time.monotonic() - start
        with open(f"{scratch}/marks.csv", newline="") as file:
            short = sum(row[name] != "10" for row in csv.DictReader(file) for name in ("add", "perlin", "particles"))
    if short != wrong:
        sys.exit(f"{wrong} kernels are wrong, and {short} have lost points")
    print(f"{students} students, {wrong} of {3 * students} kernels wrong: {seconds:.0f} s on {os.cpu_count()} cores")


if __name__ == "__main__":
    main()
