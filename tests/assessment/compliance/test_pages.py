import html
import json
import re

import pytest

BUDGET = """
    title: Flow
    model: q = x
    outputs: {q: {unit: kg/h, description: Mass flow rate}}
    inputs:
      x: {value: 100 kg/h, source: ref, uncertainty: {name: gain, standard: 0.4 kg/h}}
    coverage: {k: 1}
    monte_carlo: off
    sweep: {x: [20 kg/h, 200 kg/h]}
"""
TOTAL = "totals: {t: {output: b.q, file: data/rows.csv, time: day, interval: 1 d, columns: {x: x}}}\n"
CONFIRMED = "station: {name: <b>A</b>, model_confirmed: {by: The engineer, date: 2026-02-20}}\n"


def february(flow):
    return "day,x (kg/h)\n" + "".join(f"2026-02-{day:02},{flow}\n" for day in range(1, 29))


def words(page):
    return " ".join(
        html.unescape(re.sub(r"</?(i|b|a|sub)\b[^>]*>|(<[^>]+>)", lambda m: " " * bool(m[2]), page)).split()
    )


@pytest.fixture
def page(station, cli, tmp_path):
    def build(keys, csv=None, budget=BUDGET):
        run = cli("build", station(keys, csv, b=budget), "--out", tmp_path / "out", "--format", "html")
        assert run.status == 0, run.err
        return (tmp_path / "out" / "report.html").read_text()

    return build


def opening(page):
    return words(page[page.index('id="submission"') : page.index('id="summary"')])


def test_the_opening_page_of_a_station_that_complies(page):
    built = page(
        CONFIRMED + TOTAL + "requirements: {total: t, rule: norway-2023.gas-delivery}", february(100)
    )
    for text in (
        "<b>A</b>",
        "The requirement is met.",
        "February 2026 1.0 % 0.800 % 0.20 % Met",
        "gain",
    ):
        assert text in opening(built)
    assert "Confirmed by The engineer on 2026-02-20." in opening(built)
    assert "<b>A</b>" not in built
    assert re.search(r"§ 15 \(1\).*? Met § 15 \(2\)", words(built))
    assert "Components: 1 normal. Present" in words(built)


def test_a_miss_and_a_missing_declaration_are_plain(page):
    keys = "station: {name: A}\n" + TOTAL + "requirements: {total: t, rule: norway-2023.gas-delivery}"
    built = page(keys, february(50), BUDGET.replace("source: ref, ", ""))
    for text in ("1 of 1 limit is exceeded.", "1.60 % −0.60 % Not met", "Not confirmed."):
        assert text in opening(built)
    for row in (r"Not met: F1", r"1 equation in 1 budget\. Open: F2", r"with a reason\. Open: F3"):
        assert re.search(row, words(built))


def test_one_operating_point_does_not_show_section_15(page):
    built = words(page(CONFIRMED + "requirements: {output: b.q, rule: norway-2023.gas-delivery}"))
    assert "Indicative: within" in built
    assert "Not shown: F1" in built


def test_without_a_station_there_is_no_opening_page_but_the_limit_is_drawn(page):
    built = page("requirements: {output: b.q, rule: norway-2001.gas}")
    assert 'id="submission"' not in built
    assert "within the limit for x from 80.0 kg/h to 200 kg/h" in words(built)
    assert "Limit 1.0 %, converted to the budget’s coverage" in words(built)


def test_the_opening_page_leads_with_the_quantity_and_keeps_repealed_rules_apart(page):
    station = "station: {name: A, schematic: {runs: {<i>Run</i>: [Meter]}}}\n"
    repealed = "{output: b.q, rule: norway-2001.gas, range: {x: {from: 20 kg/h, to: 99 kg/h}}}"
    rules = f"[{repealed}, {{total: t, rule: norway-2023.gas-delivery}}]"
    built = page(f"{station}{TOTAL}requirements: {rules}", february(100))
    text = opening(built)
    assert "FOR-2001" not in text
    assert "exceeded." not in text.replace("No limit is exceeded", "")
    assert re.search("Repealed rules.*Not met", words(built))
    order = ["67 200 kg ± 270 kg", "In force: FOR-2023-04-21-532.", "Meter", "Signature"]
    assert sorted(order, key=text.index) == order
    assert "<i>Run</i>" not in built


def test_parallel_runs_are_named_and_what_they_share_is_one_row(station, cli, tmp_path):
    run = """
        title: Run A
        model: q = x * molar_mass(gas)
        outputs: {q: kg/h}
        inputs:
          x: {value: 5 kmol/h, uncertainty: {name: gain, standard: 0.1 %, shared: flow laboratory}}
          gas: {composition: g}
        monte_carlo: off
    """
    both = "model: q = a + b\noutputs: {q: kg/h}\ninputs: {a: {from: a.q}, b: {from: b.q}}\nmonte_carlo: off"
    gas = (
        "title: Lean gas\nnormalise: true\nuncertainty: astm-d1945\ncomponents: {C1: 0.9, C2: 0.06, N2: 0.04}"
    )
    keys = "station: {name: S, conditions: [a.x, b.x]}\nrequirements: {output: s.q, limit: 1 % of value}"
    root = station(keys, files={"compositions/g.yaml": gas}, a=run, b="title: Run B\nlike: a", s=both)
    assert cli("build", root, "--out", tmp_path / "out", "--format", "html").status == 0
    text = opening((tmp_path / "out" / "report.html").read_text())
    assert text.count("Lean gas") == 1
    for phrase in ("x (shared: flow laboratory) gain", "Run A, x", "Run B, x"):
        assert phrase in text


def test_the_opening_page_details_the_weakest_requirement(page):
    budget = BUDGET.replace("model: q = x", "model: [q = x, r = 2 * x]").replace(
        "outputs: {", "outputs: {r: {unit: kg/h, description: Twice}, "
    )
    rules = "requirements: [{output: b.q, limit: 5 % of value}, {output: b.r, limit: 1 % of value}]"
    assert "Largest contributors: Twice" in opening(page(CONFIRMED + rules, budget=budget))


def test_several_periods_are_given_with_their_largest_uncertainty(page):
    # 0.4 kg/h is 0.4 % of 100 kg/h, and 0.8 % of 50 kg/h.
    march = "".join(f"2026-03-{day:02},50\n" for day in range(1, 32))
    keys = CONFIRMED + TOTAL + "requirements: {total: t, rule: norway-2023.gas-delivery}"
    text = opening(page(keys, february(100) + march))
    assert "U of each period up to 0.800 %, k = 1" in text
    assert "Only those listed here are judged" in text


def test_a_verdict_on_the_opening_page_keeps_its_id(page, tmp_path):
    built = page(CONFIRMED + "requirements: {output: b.q, limit: 5 % of value}")
    assert "Met opening page" not in words(built)  # the summary does not repeat it
    manifest = json.loads((tmp_path / "out" / "manifest.json").read_text())
    assert [bool(verdict["id"]) for verdict in manifest["snapshot"]["verdicts"].values()] == [True]
