import io
from math import sqrt

import pytest
from pytest import approx

TWO = "lab,value,u\nA,1,1\nB,3,1\n"
FLOWS = "lab,flow,value,u\nA,5,1,1\nB,5.0,3,1\nA,10,2,1\nB,10,6,1\nC,10,,\nC,20,1,1\n"
RUNS = 'runs: data/r.csv\nunit: "%"\n'


@pytest.mark.parametrize(
    ("table", "head"),
    [
        ("lab,value,U,k\nA,10,2,2\nB,30,3,3\n", "results: data/r.csv"),
        ("lab,value,U\nA,10,2\nB,30,2\n", "results: {file: data/r.csv, k: 2}"),
        ("lab,value,U (k=2)\nA,10,2\nB,30,2\n", "results: data/r.csv"),
        ("lab,value,U,u\nA,10,2,1\nB,30,2,1\n", "results: data/r.csv"),
        ("lab,value,u,U,k\nA,10,1,,\nB,30,,2,2\n", "results: data/r.csv"),
        ("Lab;Country;Value;u\nA;NO;10,0;1,0\nB;NA;30,0;1,0\n", "results: data/r.csv"),
        ("lab,value (g),u (mg)\nA,10,1000\nB,30,1000\n", "results: data/r.csv"),
        ("lab,value (°C),u (mK)\nA,10,1000\nB,30,1000\n", "results: data/r.csv\nunit: degC"),
        ("lab,value,u (%)\nA,10,10\nB,30,3.3333333333\n", "results: data/r.csv\nunit: ohm"),
        ("lab,value,u\nA,10,1\nB,30,1\nW,n/a,0\n", "results: data/r.csv\nwithdrawn: {lab: W, reason: Leak.}"),
    ],
)
def test_ways_to_give_the_same_results(compared, table, head):
    (point,) = compared(table, head=head)["points"]
    assert point["reference"] == approx({"value": 20, "u": sqrt(0.5)})
    assert list(point["labs"]) == ["A", "B"]


def test_a_workbook_with_percent_cells(compared):
    from openpyxl import Workbook

    book, data = Workbook(), io.BytesIO()
    for row in (["lab", "value", "u"], ["NO", 0.01, 0.01], ["NA", 0.03, 0.01]):
        book.active.append(row)
    for cell in (cell for row in book.active["B2:C3"] for cell in row):
        cell.number_format = "0.00%"
    book.save(data)
    assert compared(data.getvalue())["points"][0]["reference"] == approx({"value": 2, "u": sqrt(0.5)})


def test_points_and_missing_results(compared):
    found = compared(FLOWS, "points: flow")
    assert [(p["at"], p["reference"]["value"]) for p in found["points"]] == [
        ({"flow": 5}, 2),
        ({"flow": 10}, 4),
    ]
    assert found["not_evaluated"] == [{"at": {"flow": 20}, "reason": "only C has a result"}]


def test_withdrawal_at_one_point(compared):
    keys = "points: {column: flow, unit: mL/min}\nwithdrawn: {lab: B, only_at: {flow: 0.01 L/min}, reason: Leak.}"
    assert [point["at"] for point in compared(FLOWS, keys)["points"]] == [{"flow": 5}]


@pytest.mark.parametrize(
    ("table", "head", "value", "u"),
    [
        ("lab,indicated,reference,u_reference\n@,202,200,2\n@,103,100,1\n", RUNS, 2, sqrt(2)),
        ("lab,indicated,reference,u_reference (%)\n@,202,200,1\n@,103,100,1\n", RUNS, 2, sqrt(2)),
        ("lab,value,U_reference,k\n@,1,2,2\n@,3,2,2\n", RUNS, 2, sqrt(2)),
        ("lab,value,u_reference\n@,1,1\n@,3,1\n", "runs: {file: data/r.csv, scatter: range}", 2, sqrt(4 / 3)),
        (
            "lab,indicated (g),reference (g),u_reference\n@,6,5,1\n@,8,5,1\n",
            "runs: data/r.csv\nunit: kg",
            2e-3,
            sqrt(2e-6),
        ),
        (
            "lab,day,value,u_reference\n@,1,1,1\n@,2,3,1\n",
            "runs: {file: data/r.csv, ignore: day}",
            2,
            sqrt(2),
        ),
    ],
)
def test_runs(compared, table, head, value, u):
    heading, rows = table.split("\n", 1)
    found = compared(f"{heading}\n{rows.replace('@', 'A')}{rows.replace('@', 'B')}", head=head)
    lab = found["points"][0]["labs"]["A"]
    assert (lab["value"], lab["u"], lab["runs"]) == approx((value, u, 2))


@pytest.mark.parametrize(
    ("table", "keys", "place", "words"),
    [
        (FLOWS, "", "r.csv:4", "'points: [flow]'"),
        (TWO + "A,2,1\n", "", "r.csv:4", "already has a result, on line 2"),
        (TWO + "a,2,1\n", "", "r.csv:4", "Spell it one way"),
        ("lab,value,u,unit\nA,1,1,%\nB,1,1,ppm\n", "", "r.csv:3", "ppm, not %"),
        (TWO + "C,2,0\n", "", "r.csv:4", "not above zero"),
        (TWO + "C,2,-1\n", "", "r.csv:4", "not above zero"),
        (TWO + "C,2,1e-140\n", "", "r.csv:4", "too extreme"),
        (TWO + "C,2,\n", "", "r.csv:4", "has no uncertainty"),
        (TWO + "C,x,1\n", "", "r.csv:4", "not a number"),
        (TWO + ",2,1\n", "", "r.csv:4", "not named"),
        ("lab,value,u\nA,1,1\n", "", "c.yaml:1", "only A has a result"),
        ("lab,value,u\n", "", "c.yaml:1", "no results"),
        ("lab,value,unc\nA,1,1\nB,1,1\n", "", "r.csv:1", "no column 'u' or 'U'"),
        (TWO.replace(",u", ",U"), "", "r.csv:2", "coverage factor is not given"),
        ("lab,value,u,k\nA,1,1,2\nB,1,1,2\n", "", "r.csv:1", "head it 'U'"),
        (TWO.replace(",u", ",u (k=2)"), "", "r.csv:1", "head it 'U'"),
        ("lab,value,u,U,k\nA,1,1,1,2\nB,1,1,2,2\n", "", "r.csv:2", "does not go with"),
        (TWO.replace(",u", ",u (mm)"), "", "r.csv:1", "one unit"),
        (TWO.replace("value", "value (ppm)"), "", "c.yaml:2", "is in ppm"),
        ("lab,value,u,u_reference\nA,1,1,2\nB,1,1,1\n", "", "r.csv:2", "larger than u"),
        (FLOWS.replace("A,10", "A,1O"), "points: flow", "r.csv:4", "'1O'"),
        (FLOWS.replace("A,10", "A,"), "points: flow", "r.csv:4", "point is not given"),
        (FLOWS, "points: flo", "c.yaml:3", "Did you mean 'flow'"),
        (
            FLOWS,
            "points: flow\nexclude: {lab: A, only_at: {flow: 7}, reason: R}",
            "c.yaml:4",
            "at that point",
        ),
        (TWO, "exclude: {lab: a, reason: R}", "c.yaml:3", "Did you mean 'A'"),
        (TWO, "withdrawn: {lab: a, reason: R}", "c.yaml:3", "Did you mean 'A'"),
        (TWO, "exclude: {lab: A}", "c.yaml:3", "'reason' is missing"),
        (TWO, "exclude: {lab: A, reason: R}", "c.yaml:3", "Fewer than two"),
        (TWO, "reference: A", "c.yaml:3", "go together"),
        (TWO, "method: reference-laboratory\nreference: Z", "c.yaml:4", "'Z' has no result"),
        (TWO, "method: paule-mandel\nexclusion: stepwise", "c.yaml:4", "does not apply"),
        (TWO, "source: rf", "c.yaml:3", "Did you mean 'ref'"),
        (TWO, "links: {A: 1}", "c.yaml:3", "no results in two loops"),
        ("lab,loop,value,u\nA,1,1,1\nA,2,1,1\nB,1,1,1\n", "", "c.yaml:1", "links: {A: r}"),
        ("lab,loop,value,u\nA,1,1,1\nA,2,1,2\nB,1,1,1\n", "links: {A: 1}", "c.yaml:3", "u_reference"),
        ("lab,value,u,role\nA,1,1,\nB,1,1,\nC,1,1,stability\n", "", "r.csv:4", "shows no change"),
    ],
)
def test_refusals(refusal, table, keys, place, words):
    message = refusal(table, keys)
    assert f"{place}: " in message
    assert words in message


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("lab,flow,value,u_reference\nA,1,1,1\nA,2,1,1\nB,1,1,1\nB,2,1,1\n", "'points: [flow]'"),
        ("lab,run,value,u_reference\nA,1,1,1\nA,1,2,1\nB,1,1,1\nB,2,1,1\n", "run '1' twice"),
        ("lab,value,u_reference\nA,1,1\nB,1,1\nB,2,1\n", "one run"),
        ("lab,indicated,reference,u_reference\nA,1,0,1\nA,1,1,1\n", "reference is zero"),
        ("lab,indicated (°C),reference (°C),u_reference\nA,1,2,1\nA,1,1,1\n", "without a guess"),
    ],
)
def test_refused_runs(refusal, table, words):
    assert words in refusal(table, head=RUNS)


def test_all_faults_come_in_one_run(refusal):
    message = refusal(TWO + "C,1,0\nD,x,1\nE,1,\nA,1,1\n", "reference: A")
    places = ["comparisons/c.yaml:3", *(f"data/r.csv:{line}" for line in (4, 5, 6, 7))]
    assert [line.split(": ")[0] for line in message.splitlines()] == places
