"""A point in a table with semicolons may group thousands."""

import pytest

import uncdoc
from uncdoc.pipeline.evaluating import evaluate

READINGS = """
    model: y = x
    inputs:
      x: {readings: {file: ./data/rows.csv, column: x, unit: kg%s}}
"""
METER = """
    model: q = x
    inputs:
      x: {value: 100 kg/h, uncertainty: {standard: 0.1 %, source: ref}}
"""
TOTAL = """
    title: Test
    date: 2026-03-01
    references: {ref: A reference}
    totals:
      t: {output: b.q, file: data/rows.csv, columns: {x: x}, interval: 1 h}
"""
OPEN = "n;x\n1;700.000\n2;702.000\n"


def findings(root):
    return [finding for finding in evaluate(root).findings if finding.code == "decimal-unclear"]


def test_a_point_that_nothing_settles_is_a_finding_with_both_meanings(project):
    root = project({"budgets/b.yaml": READINGS % "", "data/rows.csv": OPEN})
    [finding] = findings(root)
    assert (finding.code, str(finding.where), finding.concerns) == (
        "decimal-unclear",
        "data/rows.csv:2",
        "budget/b",
    )
    assert 'decimal: "." for 700, or decimal: "," for 700000.' in finding.message
    assert uncdoc.evaluate(root).to_dict()["budgets"]["b"]["outputs"]["y"]["value"] == pytest.approx(701)


def test_the_finding_concerns_the_total_that_reads_the_table(project):
    rows = "n;x (kg/h)\n1;700.000\n2;702.000\n"
    [finding] = findings(project({"project.yaml": TOTAL, "budgets/b.yaml": METER, "data/rows.csv": rows}))
    assert finding.concerns == "total/t"


def test_a_file_with_both_decimal_signs_settles_nothing(project):
    rows = "a;b;x\n0,5;0.5;700.000\n0,5;0.5;702.000\n"
    assert len(findings(project({"budgets/b.yaml": READINGS % "", "data/rows.csv": rows}))) == 1


@pytest.mark.parametrize(
    ("rows", "keys", "mean"),
    [
        (OPEN, ', decimal: "."', 701),
        (OPEN, ', decimal: ","', 701_000),
        ("n;x\n1;700.000\n2;701.5\n", "", 700.75),
        ("t;x\n20.5;700.000\n20.5;702.000\n", "", 701),
        ("n;x\n1;700,000\n2;702,000\n", "", 701),
        ("n,x\n1,700.000\n2,702.000\n", "", 701),
        ("x\n700.000\n702.000\n", "", 701),
        ("unused;x\n1.000;700\n2.000;702\n", "", 701),
    ],
)
def test_a_settled_or_ordinary_table_has_no_finding(project, rows, keys, mean):
    root = project({"budgets/b.yaml": READINGS % keys, "data/rows.csv": rows})
    assert findings(root) == []
    assert uncdoc.evaluate(root).to_dict()["budgets"]["b"]["outputs"]["y"]["value"] == pytest.approx(mean)
