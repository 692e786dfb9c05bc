"""An earlier release, taken from this repository's history, to measure against."""

import compileall
import io
import subprocess
import sys
import tarfile
from pathlib import Path

RELEASE = "7542bed"
ROOT = Path(__file__).resolve().parent.parent

# The README's first budget.
WITH_READINGS = """\
model: L = L_x * (1 - alpha * (t - t_20))
outputs: {L: mm}
constants:
  t_20: {value: 20 °C, source: paper}
inputs:
  L_x: {value: 100.013 mm, uncertainty: {expanded: 4 µm, k: 2, source: paper}}
  alpha: {value: 11.5e-6 1/K, uncertainty: {half_width: 10 %, source: paper}}
  t: {readings: [21.0, 21.2, 20.9, 21.1], unit: °C}
"""


def checked_out(folder):
    """The release's files in `folder`, compiled as an installation would be."""
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True)
    if archive.returncode:
        sys.exit(f"The benchmark needs commit {RELEASE}. In a shallow clone, run 'git fetch --unshallow'.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    compileall.compile_dir(folder / "src", quiet=1)
    return folder


def command(folder):
    """What runs the uncdoc in `folder`, with today's libraries."""
    return ["env", f"PYTHONPATH={folder / 'src'}", sys.executable, "-m", "uncdoc"]
