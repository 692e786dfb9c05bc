import csv
import json
import math
import statistics

from places import EXAMPLES
from pypdf import PdfReader
from pytest import approx

PROJECT = EXAMPLES / "meter-calibration"


def test_the_first_point_by_hand(cli):
    with (PROJECT / "data/runs.csv").open(encoding="utf-8") as file:
        rows = [[float(x) for x in row[3:7]] for row in csv.reader(file) if row[:2] == ["1", "after"]]
    errors = []
    for pulses, factor, prover, meter in rows:
        prover, meter = prover + 0.018 + 0.0009 * (prover - 20), meter - 0.016 + 0.0008 * (meter - 20)
        volume = 5.00062 * (1 + 4.8e-5 * (prover - 20)) * (1 + 2.1e-4 * (meter - prover))
        errors.append(100 * (pulses / factor / volume - 1))
    systematic = 0.0125**2 + (0.010**2 + 0.005**2 + 0.004**2) / 3  # temperatures add under 0.1 % to u
    random = (0.005**2 + 0.0016**2) / 3 + statistics.variance(errors)
    point = json.loads(cli("eval", PROJECT, "--json").out)["calibration"]["points"][6]
    assert point["value"] == approx(statistics.mean(errors))
    assert point["u"] == approx(math.sqrt(systematic + random / 5), rel=2e-3)


def test_it_passes_check_and_every_page_names_it(cli, tmp_path):
    assert cli("check", PROJECT).status == 0
    assert cli("build", PROJECT, "--out", tmp_path, "--format", "pdf").status == 0
    pages = [page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages]
    for number, text in enumerate(pages, 1):
        assert "EFL-2026-0142" in text
        assert f"Page {number} of {len(pages)}" in text
    assert "Illustrative" in pages[0]
    assert "End of certificate" in pages[-1]


def test_the_cmc_that_the_annex_prints(cli, tmp_path):
    rectangular = 0.010**2 + 0.005**2 + 0.005**2 + 0.004**2 + 0.0016**2
    by_hand = 2 * math.sqrt(0.0125**2 + rectangular / 3 + 0.002**2)
    (part,) = json.loads(cli("eval", PROJECT, "--json").out)["cmc"]["volume"]["ranges"]
    assert part["largest"]["U"] == approx(by_hand, rel=2e-3)
    cli("build", PROJECT, "--out", tmp_path, "--format", "html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f"The budget gives <i>U</i> = {math.ceil(by_hand * 1e4) / 1e4}" in page
