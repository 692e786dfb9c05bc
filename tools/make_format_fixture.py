"""Release a small project twice, and store it with its dossier under tests/fixtures/format-1/.

Later versions must still open what is stored, so run this only until format 1 has been published.
"""

import shutil
import tempfile
from pathlib import Path

import uncdoc
from uncdoc.pipeline.releasing import Request, release

FIXTURE = Path(__file__).resolve().parent.parent / "tests" / "fixtures" / "format-1"

FILES = {
    "project.yaml": """\
format: 1
title: Length of a rod
date: 2026-03-01
issuer: Example Laboratory
notice: All figures and names are illustrative.
author: The metrologist
approver: The head of the laboratory
references: {procedure: Illustrative procedure for rods}
requirements:
  - {output: length.L, limit: 1.5 mm}
withhold: [data/scan.txt]
""",
    "budgets/reading.yaml": """\
title: Reading of the rule
model: x = r
inputs:
  r: {value: 100 mm, instrument: rule}
monte_carlo: off
""",
    "budgets/length.yaml": """\
title: Length of the rod
model: L = x + e
outputs: {L: mm}
inputs:
  x: {from: reading.x}
  e:
    description: End piece
    readings: {file: data/målinger.csv, column: e, unit: mm}
    pooled: {s: 0.8 mm, source: procedure}
coverage: {k: 2}
monte_carlo: off
""",
    "instruments/rule.yaml": """\
title: Steel rule
uncertainty:
  - {name: calibration, expanded: 0.6 mm, k: 2, source: rule-2026}
""",
    "certificates/rule-2026.yaml": """\
number: "0001/26"
issuer: Example Calibration Laboratory
item: Steel rule
issued: 2026-01-15
valid_until: 2027-01-15
traceable_to: [SI]
file: data/scan.txt
""",
    "data/målinger.csv": "e\n23.1\n23.7\n22.8\n24.0\n",
    "data/scan.txt": "Stands for the certificate's scan.\n",
}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:  # outside any repository
        root = Path(scratch, "project")
        for name, text in FILES.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_bytes(text.encode())
        release(root, Request("A", "First issue"))
        rule = "instruments/rule.yaml"
        (root / rule).write_bytes(FILES[rule].replace("0.6 mm", "1.5 mm").encode())
        accepted = "accepted:\n  - {code: limit-missed, reason: The rod is only used for rough work.}\n"
        (root / "project.yaml").write_bytes((FILES["project.yaml"] + accepted).encode())
        release(root, Request("B", "The rule's uncertainty was understated"))
        uncdoc.build(root, Path(scratch, "dossier"))
        shutil.rmtree(FIXTURE, ignore_errors=True)
        shutil.copytree(scratch, FIXTURE, ignore=shutil.ignore_patterns("*.html", "*.xlsx"))
    (FIXTURE / ".gitattributes").write_bytes(b"* -text\n")


if __name__ == "__main__":
    main()
