"""A project whose figures can be checked by hand, and ways to alter its dossier."""

import hashlib
import json

# U = 2·√(0.3² + 0.4²) mm = 1.0 mm
FILES = {
    "project.yaml": """
        title: Gauge
        date: 2026-03-01
        author: The metrologist
        references: {manual: The maker's manual}
    """,
    "budgets/length.yaml": """
        title: Length
        model:
          - L = a + b
        outputs: {L: mm}
        inputs:
          a:
            value: 100 mm
            uncertainty:
              - {name: calibration, expanded: 0.6 mm, k: 2, source: manual}
          b:
            value: 23.4 mm
            uncertainty:
              - {name: drift, standard: 0.4 mm, source: manual}
        coverage: {k: 2}
        monte_carlo: off
    """,
    "data/måling/æøå.txt": "Notes\non two lines\n",
}
BUDGET = "budgets/length.yaml"


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8", newline="")


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def contents(folder):
    return {
        path: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()
    }


def amend_manifest(out, **toolchain):
    """Make the manifest agree with the outputs as they now are."""
    manifest = json.loads((out / "manifest.json").read_bytes())
    manifest["outputs"] = {name: sha256(out / name) for name in manifest["outputs"]}
    manifest["toolchain"] |= toolchain
    (out / "manifest.json").write_text(json.dumps(manifest))
