"""Slips of daily work, each of which must be said before a certificate is sent."""

import json
import re

import pytest
from calibrations import files
from data_sheets import BALANCE_BUDGET, SERIES, VALID, VOLT_LIMITS, VOLTS, WEIGHTS, balance, gauge, multimeter
from laboratories import LABORATORY, PRESSURE, PROCEDURE, PROJECT, SHEET, certificate, job, renewal

import uncdoc
from uncdoc.audit.trail import releasing

JOB = "jobs/26-101/job.yaml"


@pytest.fixture(autouse=True)
def without_pdf(monkeypatch):
    monkeypatch.setattr(releasing, "FORMATS", ("html",))


def found(folder, code):
    return [one["message"] for one in uncdoc.evaluate(folder).to_dict()["findings"] if one["code"] == code]


def release(cli, folder, revision="A"):
    return cli("release", folder, "--revision", revision, "--message", "Reason")


def page(cli, folder, out):
    assert cli("build", folder, "--format", "html", "--out", out).status == 0
    return " ".join(re.sub(r"<[^>]+>", " ", (out / "report.html").read_text("utf-8")).split())


@pytest.mark.parametrize(
    ("listed", "own", "missing"),
    [
        ("[0 bar, 20 bar, 4 MPa, 60 bar]", "", "0 bar and 60 bar"),
        ("[20.5 bar, 39 bar]", "", ""),
        ("[20 bar, 30 bar]", "", "30 bar"),
        ("[0 bar, 60 bar]", "points: [20 bar]\n", ""),
        ("[0 bar, 60 bar]", "points: []\n", ""),
        ("[20 bar]", "points: [20 bar, 50 bar]\n", "50 bar"),
    ],
)
def test_a_listed_point_without_a_run(lab, listed, own, missing):
    root = lab({"procedures/gauge.yaml": f"{PROCEDURE}points: {listed}\n", JOB: LABORATORY[JOB] + own})
    messages = found(root / "jobs/26-101", "point-missing")
    assert [re.search("points has (.*?),", text)[1] for text in messages] == ([missing] if missing else [])


@pytest.mark.parametrize(("second", "count"), [("OL,Unstable", 1), ("40.1,", 0)])
def test_a_point_whose_runs_are_all_left_out(lab, second, count):
    sheet = f"Reference (bar),Reading (bar),Why\n20,20,\n20,20,\n40,41,Unstable\n40,{second}\n"
    root = lab({JOB: LABORATORY[JOB].replace(".csv", ".csv, exclude: Why"), "jobs/26-101/sheet.csv": sheet})
    messages = found(root / "jobs/26-101", "point-missing")
    assert len(messages) == count and all("Every run at 40 bar" in text for text in messages)
    mirrored = "".join(",".join(reversed(line.split(","))) + "\n" for line in sheet.splitlines())
    assert found(lab({"jobs/26-101/sheet.csv": mirrored}) / "jobs/26-101", "point-missing") == messages


@pytest.mark.parametrize(
    ("applied", "to", "count"), [("1.2", {}, 0), ("-5", {}, 1), ("1.9", {}, 1), ("1.9", {"to": "2 V"}, 0)]
)
def test_a_point_beyond_its_range(project, applied, to, count):
    limits = [VOLT_LIMITS[0], VOLT_LIMITS[1] | to, VOLT_LIMITS[2]]
    root = project(multimeter(f"{VOLTS}1 V,{applied} V,{applied} V\n", limits=limits))
    assert len(found(root, "point-beyond-range")) == count


@pytest.mark.parametrize(
    ("heading", "cell", "count"), [("M4 (bar)", "1", 1), ("M4", "", 0), ("Room", "20", 0)]
)
def test_a_series_that_is_not_read(project, heading, cell, count):
    table = SERIES.replace("\n", f",{cell}\n").replace(f"(bar),{cell}\n", f"(bar),{heading}\n")
    assert len(found(project(gauge(table)), "column-unused")) == count


def test_an_amendment_warns_of_its_date_and_of_what_the_laboratory_changed(lab, cli):
    failing = SHEET.replace("20.01", "20.12").replace("40.10", "40.30")
    folder = lab({"jobs/26-101/sheet.csv": failing}) / "jobs/26-101"
    assert release(cli, folder).status == 0
    lab({JOB: LABORATORY[JOB].replace("A17", "A71").replace("date: 2026-03-10", "date: 2026-03-11")})
    lab({"project.yaml": PROJECT + "subtitle: New\n"})
    assert not cli("check", folder).err

    # U rises from 0.021 bar to 0.061 bar, so 0.12 bar no longer lies U inside 0.15 bar.
    lab({"certificates/controller-2025.yaml": certificate(2025).replace("0.02 bar", "0.06 bar")})
    lab({JOB: LABORATORY[JOB].replace("A17", "A71")})
    for run in (cli("check", folder), release(cli, folder, "B")):
        assert run.status == 0 and "still that of revision A" in run.err
        assert "controller-2025.yaml" in run.err and "is now 'Fail at both points.'" in run.err
    assert "1 of 2 verdicts" in cli("diff", "A", "B", "--project", folder).out


def test_what_a_job_replaces(lab, cli):
    root = lab()
    assert release(cli, root / "jobs/26-101").status == 0

    def amendment(number, replaces, customer="Example Works", more=""):
        own = job(number, customer, more=f"replaces: {replaces}\n{more}")
        lab({name: text.replace("A17", "A71") for name, text in own.items()})
        return root / "jobs" / number

    for replaces in ("26-999", "26-102", "7"):
        run = cli("check", amendment("7", replaces))
        assert run.status == 1 and "released no other job" in run.err
    folder = amendment("7", "26-101", "Somebody Else")
    for run in (release(cli, folder), cli("check", root)):
        assert run.status == 1 and "another customer and serial number" in run.err
    assert json.loads(cli("jobs", root, "--json").out)["jobs"]["26-101"]["state"] == "released"
    assert release(cli, amendment("7", "26-101")).status == 0
    assert cli("check", folder).status == 0
    assert "'7' has replaced already" in cli("check", amendment("8", "26-101")).err
    accepted = "accepted: [{code: replaces-unclear, reason: Issued on paper}]\n"
    assert release(cli, amendment("8", "19-1", more=accepted)).status == 0


def test_a_dossier_that_is_older_than_a_certificate(lab, cli):
    assert "Advance 'date'" in cli("check", lab(renewal(2026))).err
    later = {
        "project.yaml": PROJECT.replace("04-20", "06-20"),
        "budgets/pressure.yaml": PRESSURE.replace("2025", "2026"),
    }
    assert "controller" not in (said := cli("check", lab(later)).err) and "Advance" not in said


def test_remedies_fit_a_job(lab, cli):
    folder = lab({JOB: re.sub("received.*\n", "", LABORATORY[JOB])}) / "jobs/26-101"
    assert "Add 'received'." in cli("check", folder).err
    lab({"jobs/26-101/sheet.csv": SHEET.replace("40.10", "OL")})
    said = cli("check", folder).err
    assert "named by 'exclude'" in said and "leave the cell empty" not in said


def test_a_sheet_that_is_not_filled_in_is_one_error(project, cli):
    said = cli("check", project(gauge("r (bar),M1 (bar),M2 (bar),M3 (bar)\n0,,,\n5,,,\n10,,,\n"))).err
    assert said.count("error:") == 1 and "is not filled in" in said


def test_references_have_equal_decimals(lab, cli, tmp_path):
    sheet = "Reference (bar),Reading (bar)\n24,24\n35.9998,36\n59.999,60\n"
    text = page(cli, lab({"jobs/26-101/sheet.csv": sheet}) / "jobs/26-101", tmp_path / "out")
    assert "24.0000 " in text and "59.9990 " in text


def test_an_error_is_not_lost_among_zeros(project, cli, tmp_path):
    # At 1 MΩ the error is 400 Ω, and U is 100 ppm.
    root = project(multimeter(language="de"))
    text = page(cli, root, tmp_path / "out")
    assert "0,00040" not in text and "±1000 " in text and "an beiden Punkten" in text
    assert "e = (400 ± 100) Ω" in cli("eval", root).out


@pytest.mark.parametrize(
    ("model", "inputs", "count"),
    [
        ("x - r", "x: {value: 50 g, uncertainty: {resolution: 0.1 mg}}", 1),
        ("x - r", "x: {value: 200 g, uncertainty: {resolution: 0.1 mg}}", 1),
        ("r + x", "x: {value: 0.2 mg, uncertainty: {resolution: 0.1 mg}}", 1),
        ("r + x", "x: 50 g", 0),
        ("x - (n + r)", "x: {value: 50 g, uncertainty: {resolution: 0.1 mg}}, n: 50 g", 0),
    ],
)
def test_a_bare_correction_of_a_weight(project, model, inputs, count):
    budget = f"model: e = {model}\nmonte_carlo: off\ninputs: {{{inputs}, r: {{certificate: w.50 g}}}}\n"
    root = project({"budgets/b.yaml": budget, "certificates/w.yaml": VALID + WEIGHTS})
    messages = found(root, "nominal-value-left-out")
    assert len(messages) == count and all("49.99996 g" in text for text in messages)


def test_a_meters_error_at_a_reading_is_no_weight(project):
    budget = "model: v = x - e\nmonte_carlo: off\ninputs: {x: 10 V, e: {certificate: m.10 V}}\n"
    meter = VALID + "results: {10 V: {error: 1 mV, expanded: 1 mV, k: 2}}\n"
    assert not found(
        project({"budgets/b.yaml": budget, "certificates/m.yaml": meter}), "nominal-value-left-out"
    )


def test_a_weight_with_its_nominal_value_is_right_in_the_budget_and_the_runs(project):
    budget = BALANCE_BUDGET.replace("{certificate", "{value: 100 g, certificate").replace("100 g", "50 g")
    results = uncdoc.evaluate(project(balance(budget=budget))).to_dict()
    assert results["budgets"]["b"]["outputs"]["e"]["value"] == pytest.approx(0.04, abs=1e-6)
    values = [point["value"] for point in results["calibration"]["points"]]
    assert values == pytest.approx([0, 0.14, 0.24, 0.32], abs=1e-6)
    assert "nominal-value-left-out" not in [one["code"] for one in results["findings"]]


@pytest.mark.parametrize(
    ("rows", "to", "shown"),
    [
        ("100 mV,50 mV,50.005 V\n", {}, "50.005 V on its 100 mV range"),
        ("1 V,0.5 V,0.5 V\n" * 9 + "1 V,0.5 V,-5 V\n", {}, "−5 V on its 1 V range"),
        ("1 V,1.2 V,1.2006 V\n", {}, ""),
        ("1 V,0.9 V,1.9 V\n", {"to": "2 V"}, ""),
    ],
)
def test_an_indication_beyond_its_range(project, rows, to, shown):
    limits = [VOLT_LIMITS[0], VOLT_LIMITS[1] | to, VOLT_LIMITS[2]]
    messages = found(project(multimeter(VOLTS + rows, limits=limits)), "point-beyond-range")
    assert len(messages) == bool(shown) and all(shown in text.replace("-5", "−5") for text in messages)


def outlying(project, readings, reference=100, u="0.0001 mm"):
    budget = "model: e = x - r\noutputs: {e: mm}\n"
    budget += f"inputs: {{x: 10 mm, r: {{value: 10 mm, uncertainty: {{standard: {u}}}}}}}\n"
    table = "x (mm),r (mm)\n" + "".join(f"{reading},{reference}\n" for reading in readings.split())
    return found(project(files(table, budget)), "run-outlying")


def test_a_run_that_lies_apart_is_given_with_both_means(project):
    # The errors are 0.2 mm four times and −89.8 mm once. Their mean is −17.8 mm, with a U of about 52 mm.
    # Without the odd run, U is 0.020 mm.
    (message,) = outlying(project, "100.2 100.2 10.2 100.2 100.2", u="0.01 mm")
    assert re.findall(r"[\d.]+ mm", message) == ["89.800 mm", "18 mm", "0.200 mm"]


@pytest.mark.parametrize(
    ("readings", "keys", "count"),
    [
        ("100.01 100.02 10.01", {}, 1),
        ("100 100 1000", {}, 1),
        ("100.01 100.03 100.02 101.02", {}, 1),
        ("100.01 100.03 100.02 101.02", {"u": "0.1 mm"}, 0),
        ("100.01 100.02 100.21", {}, 0),
        ("100.01 100.03 100.02 100.09", {}, 0),
        ("100.01 100.01 100.01", {"u": "0 mm"}, 0),
        ("100.0 100.0 100.0 100.1", {}, 0),
        ("100.0 100.0 100.5 100.0", {}, 0),
        ("100 100 102 100", {}, 0),
        ("0.0 0.0 0.1 0.0", {"reference": 0}, 0),
        ("100.01 10.01", {}, 0),
    ],
)
def test_only_a_wild_run_lies_apart(project, readings, keys, count):
    assert len(outlying(project, readings, **keys)) == count


def test_a_job_that_replaces_another_kind_of_calibration(lab, cli):
    root = lab()
    assert release(cli, root / "jobs/26-101").status == 0
    own = job("7", "Example Works", more="replaces: 26-101\n", sheet=SHEET.replace("40.10", "40.00"))
    own["jobs/7/job.yaml"] = own["jobs/7/job.yaml"].replace(": gauge", ": other").replace("Pressure g", "G")
    lab(
        own
        | {
            "procedures/other.yaml": PROCEDURE.replace("pressure.E", "other.E"),
            "budgets/other.yaml": PRESSURE,
        }
    )
    run = cli("check", root / "jobs/7")
    assert run.status == 1 and "another procedure and item" in run.err
    assert "The laboratory has changed" not in run.err
