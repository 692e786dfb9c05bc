"""The scopes of the example laboratories against their publications."""

import math
import shutil
from functools import cache

import pytest
from places import EXAMPLES

import uncdoc

LABORATORIES = ("euroloop-liquid", "gas-oil-piston-prover", "pvtt-standard")
PRESSURES = (1, 5, 9, 21, 36, 51)
# van der Beek and van den Brink, Table 2, in hundredths of a per cent; 0 is an empty cell.
TABLE_2 = {
    200: (0, 0, 7, 6, 0, 6),
    150: (0, 0, 7, 6, 6, 6),
    100: (8, 7, 7, 7, 6, 6),
    80: (0, 0, 0, 0, 0, 0),
    50: (8, 7, 7, 6, 6, 6),
    20: (0, 0, 7, 12, 0, 12),
    10: (0, 0, 12, 20, 12, 12),
    5: (0, 0, 14, 29, 0, 19),
}


@cache
def results(project):
    return uncdoc.evaluate(EXAMPLES / project).to_dict()


def cells(found):
    return {(cell["at"]["Q"], cell["at"]["p"]): cell for cell in found["cmc"]["gas-volume"]["cells"]}


def with_points(tmp_path, rows):
    root = shutil.copytree(EXAMPLES / "gas-oil-piston-prover", tmp_path / "copy")
    heading = (root / "data" / "cmc.csv").read_text(encoding="utf-8").splitlines()[0]
    (root / "data" / "cmc.csv").write_text("\n".join([heading, *rows]), encoding="utf-8")
    return [cell["U"] for cell in cells(uncdoc.evaluate(root).to_dict()).values()]


def test_gas_oil_matrix_is_table_2():
    found = cells(results("gas-oil-piston-prover"))
    published = {
        (q, p): x / 100 for q, row in TABLE_2.items() for p, x in zip(PRESSURES, row, strict=True) if x
    }
    assert found.keys() == published.keys()
    assert {at: cell["U"] for at, cell in found.items()} == pytest.approx(published, abs=0.006)
    assert {at: cell["declared"] for at, cell in found.items()} == pytest.approx(published)
    assert 80 in results("gas-oil-piston-prover")["cmc"]["gas-volume"]["axes"]["Q"]["values"]
    # The counts that its text quotes.
    assert (len(found), sum(cell["U"] > cell["declared"] for cell in found.values())) == (29, 13)


def test_rounding_explains_all_but_two_of_gas_oils_cells():
    found = cells(results("gas-oil-piston-prover"))
    beyond = {at for at, cell in found.items() if cell["U"] > cell["declared"] + 0.005}
    assert beyond == {(100, 51), (200, 21)}
    assert found[200, 21]["U"] == pytest.approx(found[100, 21]["U"])


def test_gas_oil_line_pack_follows_the_gas_law():
    # The stored gas goes as p/T, so a rise of 1 % in both stores nothing.
    c = results("gas-oil-piston-prover")["budgets"]["meter-error"]["outputs"]["e"]["sensitivities"]
    assert c["Delta_p_run"] < 0
    assert c["Delta_p_run"] * 51_000 == pytest.approx(-c["Delta_t_run"] * 293.15)


def test_gas_oil_base_is_table_3(tmp_path):
    rows = [
        f"{q},{p},{leak},{0.1 if q == 20 and p != 9 else 0.01},0,1"
        for q, leak in ((20, 0.01), (50, 0.003))
        for p in PRESSURES
    ]
    low, high = [0.126, 0.122, 0.067, 0.118, 0.116, 0.116], [0.076, 0.070, 0.066, 0.062, 0.059, 0.058]
    assert with_points(tmp_path, rows) == pytest.approx(low + high, abs=0.00055)


def test_gas_oil_line_pack_as_at_the_other_pressures(tmp_path):
    found = with_points(tmp_path, ["5,9,0.01,0.1,0.12,1", "10,9,0.01,0.1,0.10,1", "20,9,0.01,0.1,0.03,1"])
    by_hand = [math.sqrt(0.0668**2 - 0.01**2 + 0.1**2 + scatter**2) for scatter in (0.12, 0.10, 0.03)]
    assert found == pytest.approx(by_hand, abs=2e-4)
    assert [round(x, 2) for x in found] == [0.17, 0.16, 0.12]


def test_gas_oil_prints_the_cell_that_most_exceeds_its_claim():
    found = results("gas-oil-piston-prover")
    worst = found["cmc"]["gas-volume"]["ranges"][0]["closest"]
    assert worst["at"] == {"Q": 100, "p": 51}
    assert found["budgets"]["reference-volume"]["outputs"]["e"]["U"] == pytest.approx(worst["U"])


def test_euroloop_scope_is_tables_2_and_3():
    scope = results("euroloop-liquid")["cmc"]
    declared = [entry["ranges"][0]["declared"] for entry in scope.values()]
    assert declared == ["0.020 %", "0.060 %"] * 2 + ["0.040 %", "0.070 %"] * 2
    assert [entry["status"] for entry in scope.values()] == ["supported"] + ["declared only"] * 7
    assert scope["volume-big-prover"]["ranges"][0]["largest"]["U"] == pytest.approx(0.0116, abs=0.0004)


def test_pvtt_meets_its_aim_at_the_shortest_collection():
    (part,) = results("pvtt-standard")["cmc"]["mass-flow"]["ranges"]
    assert part["largest"]["at"] == {"q": 16}
    assert part["largest"]["U"] == pytest.approx(
        100 * math.hypot(0.299569 / 320.89862, 6e-3 * 16 / 320.9, 2e-4 * 16 / 320.9), rel=1e-4
    )


def test_pvtt_would_miss_its_aim_with_the_nozzles_repeatability():
    (part,) = results("pvtt-standard")["cmc"]["mass-flow"]["ranges"]
    assert math.hypot(part["largest"]["U"], 100 * 2e-4 / 0.9939) == pytest.approx(0.1001, abs=5e-5)


def test_a_common_compressibility_error_would_cancel_at_the_master_meter():
    error = results("pvtt-standard")["budgets"]["ultrasonic-meter"]["outputs"]["e"]
    vessel, meter = 100 * 0.0942426 / 320.89862, 0.05 / math.sqrt(3)  # in %, by the paper's Table 4
    assert 2 * math.sqrt(error["u"] ** 2 - 2 * vessel * meter) == pytest.approx(0.095, abs=5e-4)


def test_the_nozzles_own_errors_cancel_at_the_master_meter():
    # What is left: the mass flow, the scatter of C_d and of the meter, and P, T and Z at the meter. Of M, nothing.
    mass = math.sqrt((0.299569 / 320.89862) ** 2 - 4 / 3 * (0.0014772 / 28.9647) ** 2)
    terms = mass, 6.0033e-3 / 20.206, 2e-4 / 0.9939, 2e-4, 1.6 / 5095, 0.1 / 303.1, 0.001 / math.sqrt(3)
    error = results("pvtt-standard")["budgets"]["ultrasonic-meter"]["outputs"]["e"]
    assert error["U"] == pytest.approx((100 + error["value"]) * math.hypot(*terms), rel=2e-4)


@pytest.mark.parametrize("project", LABORATORIES)
def test_no_open_finding_and_no_real_certificate(project):
    assert [finding for finding in results(project)["findings"] if not finding.get("accepted")] == []
    texts = [path.read_text(encoding="utf-8") for path in (EXAMPLES / project / "certificates").iterdir()]
    assert texts
    assert all("illustrative: true" in text and "issuer: Example " in text for text in texts)


def test_pvtt_has_the_margin_that_its_cmc_names():
    (part,) = results("pvtt-standard")["cmc"]["mass-flow"]["ranges"]
    assert 0.098 < part["largest"]["U"] < 0.1
    assert math.hypot(part["largest"]["U"], 0.02) > 0.1
