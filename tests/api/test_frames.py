"""Results as DataFrames. Expected figures are worked out by hand, beside each test."""

import math
import pickle
import shutil
import subprocess
import sys

import pandas
import pytest
from calibrations import cmc, files
from places import EXAMPLES
from pytest import approx

import uncdoc

HEAD = "title: T\ndate: 2026-03-01\nreferences: {ref: A reference}\n"
METER = """
model: q = x
inputs:
  x: {value: 100 kg/h, uncertainty: {standard: 1 % of value, source: ref}}
"""
UNUSED = "  z: {value: 1 kg, uncertainty: {standard: 1 g, source: ref}}\n"
TOTALS = """totals:
  mass: {output: b.q, file: data/log.csv, time: time, interval: 1 d, columns: {x: flow}}
  tonnes: {like: mass, output: b.q, unit: t}
"""
LOG = "time,flow (kg/h)\n2026-01-30,100\n2026-01-31,50\n2026-02-01,0\n"


def evaluated(project, keys, budget=METER, **tables):
    data = {f"data/{name}.csv": text for name, text in tables.items()}
    return uncdoc.evaluate(project({"project.yaml": HEAD + keys, "budgets/b.yaml": budget} | data))


def test_totals_have_a_row_for_each_period_in_its_own_unit(project):
    results = evaluated(project, TOTALS, log=LOG)
    totals = results.totals()
    assert list(totals.period) == ["2026-01", "2026-02"] * 2
    assert list(totals.unit) == ["kg", "kg", "t", "t"]
    # 150 kg/h for 24 h, with an error of 1 % that is common to the days.
    assert list(totals.value) == approx([3600, 0, 3.6, 0])
    assert list(totals.U) == approx([72, 0, 0.072, 0], rel=1e-5)
    assert list(totals.U_relative) == approx([0.02, math.nan] * 2, rel=1e-5, nan_ok=True)
    assert (totals.dof[0], totals.rows[0], totals.hours[0]) == (math.inf, 2, 48)
    assert list(results.totals("tonnes").value) == approx([3.6, 0])


def test_a_total_names_the_findings_that_put_it_in_doubt(project):
    assert "input-unused" in evaluated(project, TOTALS, METER + UNUSED, log=LOG).totals().doubts[0]


def test_points_are_unrounded_and_judged(project):
    points = uncdoc.evaluate(project(files(conformity={"limits": {"upper": "0.2 mm"}, "rule": "simple"})))
    table = points.certificate_points()
    assert list(table["at"]) == approx([10, 20])
    assert list(table.value) == approx([0.10, 0.25])
    assert list(table.runs) == [4, 2]
    assert list(table.s**2) == approx([0.0032 / 3, 0.005])
    # The standard's 0.03 mm; the noise of 0.02 mm and the scatter are averaged over the runs.
    assert list(table.u**2) == approx([0.0009 + (0.0004 + 0.0032 / 3) / 4, 0.0009 + (0.0004 + 0.005) / 2])
    assert (table.lower[0], table.upper[0]) == (-math.inf, approx(0.2))
    assert list(table.verdict) == ["pass", "fail"]
    assert table.in_scope.isna().all() and table.cmc.isna().all()


def test_a_point_is_raised_to_the_cmc_or_lies_outside_the_scope(project):
    table = uncdoc.evaluate(project(files(top=cmc("0.2 mm", high="15 mm")))).certificate_points()
    assert (table.U[0], table.cmc[0]) == approx((0.2, 0.2))
    assert table.U_evaluated[0] < 0.1
    assert (list(table.at_cmc), list(table.in_scope)) == ([True, False], [True, False])
    assert list(table.verdict) == ["", ""]


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [({"conformity": {"limits": "1 mm", "rule": "simple"}}, "pass, in doubt"), ({}, "")],
)
def test_a_point_on_an_expired_standard_is_in_doubt_until_that_is_accepted(project, keys, verdict):
    def points(**top):
        made = files(top=top, **keys)
        made["certificates/gauge.yaml"] = made["certificates/gauge.yaml"].replace("2027-01-01", "2026-01-31")
        return uncdoc.evaluate(project(made)).certificate_points()

    assert (points().verdict[0], points().doubts[0]) == (verdict, "certificate-expired")
    accepted = points(accepted=[{"code": "certificate-expired", "reason": "Checked since."}])
    assert (accepted.verdict[0], accepted.doubts[0]) == (verdict.partition(",")[0], "")


def test_cmcs_have_a_row_for_each_range(project):
    keys = """cmc:
      flow: {quantity: Flow, output: b.q, range: {x: [10 kg/h, 100 kg/h]}, declared: [
        {from: 10 kg/h, to: 50 kg/h, U: 2 kg/h}, {from: 50 kg/h, to: 100 kg/h, U: 1.6 kg/h}]}
      relative: {quantity: Flow, output: b.q, unit: "%"}
      other: {quantity: Mass, declared: 1 g}
    """
    table = evaluated(project, keys).cmcs()
    assert list(table.verdict) == ["not supported", "not supported", "computed", "declared only"]
    # U is 2 % of the flow, so it is largest at the top of each range.
    assert list(table.U) == approx([1, 2, 2, math.nan], rel=1e-5, nan_ok=True)
    assert list(table.ratio) == approx([0.5, 1.25, math.nan, math.nan], rel=1e-5, nan_ok=True)
    assert (list(table.unit[:3]), table.relative_to[2]) == (["kg/h", "kg/h", "%"], "value")
    assert (list(table["to.x"][:2]), list(table["unit.x"])) == ([50, 100], ["kg/h", "kg/h", "", ""])
    assert table.declared[3] == "1 g"
    assert [bool(text) for text in table.computed] == [True, True, True, False]


def test_a_matrix_has_a_row_for_each_cell_and_can_be_in_doubt(project):
    keys = """cmc:
      flow: {quantity: Flow, output: b.q, form: matrix, range: {x: [10 kg/h, 30 kg/h]}, declared: 1 kg/h}
    """
    table = evaluated(project, keys, METER + UNUSED).cmcs("flow")
    assert list(table.range) == ["x = 10 kg/h", "x = 30 kg/h"]
    assert list(table.U) == approx([0.2, 0.6], rel=1e-5)
    assert list(table.U_declared) == approx([1, 1])
    assert set(zip(table.verdict, table.doubts, strict=True)) == {("supported, in doubt", "input-unused")}


def compared(project, rows):
    files = {"comparisons/key.yaml": "results: data/r.csv\nunit: mm\n", "data/r.csv": "lab,value,u\n" + rows}
    return uncdoc.evaluate(project(files)).comparisons()


def test_comparisons_give_degrees_of_equivalence(project):
    table = compared(project, "NO,1,0.3\n007,1.5,0.4\n")
    assert list(table.lab) == ["NO", "007"]
    # The weights are 0.64 and 0.36, u(reference) is 0.24, and u²(d) = u² − 0.24².
    assert (table.reference[0], table.u_reference_value[0]) == approx((1.18, 0.24))
    assert list(table.d) == approx([-0.18, 0.32])
    assert list(table.U) == approx([0.36, 0.64])
    assert list(table.En) == approx([-0.5, 0.5])
    assert list(table.verdict) == ["consistent", "consistent"]


def test_nobody_is_plainly_consistent_with_an_inconsistent_mean(project):
    table = compared(project, "A,0,0.1\nB,1,0.1\nC,2,0.1\n")
    assert (table.verdict[1], table.doubts[1]) == ("consistent, in doubt", "comparison-inconsistent")


def test_the_register_keeps_a_faulty_job_and_says_why(tmp_path):
    lab = shutil.copytree(EXAMPLES / "calibration-lab", tmp_path / "lab")
    (lab / "jobs/26-103/job.yaml").write_text("item: [unclosed\n")
    register = uncdoc.jobs(uncdoc.load(lab)).set_index("number")
    assert list(register.state) == ["draft", "draft", "unreadable", "draft", "draft", "draft"]
    assert [problem.partition(":")[0] for problem in register.problem if problem] == ["jobs/26-103/job.yaml"]
    assert register.issued["26-101"] == pandas.Timestamp(2026, 3, 12)
    assert register.issued["26-103"] is pandas.NaT
    assert len(uncdoc.evaluate(register.path["26-101"]).certificate_points())
    with pytest.raises(uncdoc.ProjectError, match="not a laboratory"):
        uncdoc.jobs(lab / "jobs")


def test_a_project_that_is_no_laboratory_has_no_register(project):
    with pytest.raises(uncdoc.ProjectError, match="not a laboratory"):
        uncdoc.jobs(project({"budgets/b.yaml": METER}))


def test_the_types_do_not_depend_on_whether_there_are_rows(project):
    empty = uncdoc.evaluate(project({"budgets/b.yaml": METER}, "empty"))
    full = uncdoc.evaluate(project(files(top=cmc("0.2 mm")), "full"))
    for none, some in (
        (empty.certificate_points(), full.certificate_points()),
        (empty.cmcs(), full.cmcs()),
        (empty.totals(), evaluated(project, TOTALS, log=LOG).totals()),
    ):
        assert dict(none.dtypes) == dict(some[none.columns].dtypes)
    kinds = empty.certificate_points().dtypes[["value", "runs", "at_cmc", "in_scope"]]
    assert list(map(str, kinds)) == ["float64", "int64", "bool", "boolean"]


def test_an_unknown_name_is_refused_with_those_that_there_are(project):
    results = evaluated(project, TOTALS, log=LOG)
    with pytest.raises(KeyError, match=r"no total 'Mass'. Did you mean 'mass'.*'mass' and 'tonnes'"):
        results.totals("Mass")
    with pytest.raises(KeyError, match=r"no comparison 'key'. The project has none"):
        results.comparisons("key")
    with pytest.raises(KeyError, match=r"Did you mean 'b.q'"):
        results["b.Q"]
    assert list(results) == ["b.q"] and "b.x" not in results


def test_results_can_be_sent_to_another_process(project):
    results = evaluated(project, TOTALS, log=LOG)
    copied = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(results))))
    assert copied == results and copied["b.q"] == results["b.q"]
    assert copied.totals().equals(results.totals())
    assert copied._repr_html_() == results._repr_html_()


def test_pandas_is_loaded_only_for_a_dataframe(project):
    code = (
        "import sys, uncdoc; results = uncdoc.evaluate(sys.argv[1]); results['b.q']._repr_html_(); "
        "sys.exit('pandas' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, project({"budgets/b.yaml": METER})], check=True)
