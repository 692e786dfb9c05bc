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
DATED = "number: 1\nissuer: Lab\nissued: 2026-01-05\nvalid_until: 2027-01-05\ntraceable_to: SI\n"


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
    assert "In each row: normal. Present" in words(built)


def test_a_miss_and_a_missing_declaration_are_plain(page):
    keys = "station: {name: A}\n" + TOTAL + "requirements: {total: t, rule: norway-2023.gas-delivery}"
    built = page(keys, february(50), BUDGET.replace("source: ref, ", ""))
    for text in ("1 of 1 limit is exceeded.", "1.60 % −0.60 % Not met", "Not confirmed."):
        assert text in opening(built)
    for row in (r"Not met: F1", r"equations of Sect\. \d\. Open: F2", r"each component\. Open: F3"):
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
    assert re.search(r"coverage \(FOR-2001-11-01-1234, § 8[^)]*, repealed\)", words(built))


def test_the_opening_page_leads_with_the_quantity_and_keeps_repealed_rules_apart(page):
    station = "station: {name: A, schematic: {runs: {<i>Run</i>: [Meter]}}}\n"
    repealed = "{output: b.q, rule: norway-2001.gas, range: {x: {from: 20 kg/h, to: 99 kg/h}}}"
    rules = f"[{repealed}, {{total: t, rule: norway-2023.gas-delivery}}]"
    built = page(f"{station}{TOTAL}requirements: {rules}", february(100))
    text = opening(built)
    assert "FOR-2001" not in text
    assert "exceeded." not in text.replace("No limit is exceeded", "")
    assert re.search("Repealed rules.*Not met", words(built))
    order = [
        "67 200 kg ± 270 kg",
        "Largest source: x",
        "Judged against FOR-2023-04-21-532.",
        "gain",
        "Meter",
        "Signature",
    ]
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
    assert text.count("Lean gas") == text.count("gain") == 1
    for phrase in ("gain", "Run A, x", "Run B, x"):
        assert phrase in text


def test_the_opening_page_details_the_weakest_requirement(page):
    budget = BUDGET.replace("model: q = x", "model: [q = x, r = 2 * x]").replace(
        "outputs: {", "outputs: {r: {unit: kg/h, description: Twice}, "
    )
    rules = "requirements: [{output: b.q, limit: 5 % of value}, {output: b.r, limit: 1 % of value}]"
    assert "Largest sources: Twice" in opening(page(CONFIRMED + rules, budget=budget))


def test_several_periods_are_given_with_their_largest_uncertainty(page):
    # 0.4 kg/h is 0.4 % of 100 kg/h, and 0.8 % of 50 kg/h.
    march = "".join(f"2026-03-{day:02},50\n" for day in range(1, 32))
    keys = CONFIRMED + TOTAL + "requirements: {total: t, rule: norway-2023.gas-delivery}"
    text = opening(page(keys, february(100) + march))
    assert "U of each period up to 0.800 %, k = 1" in text
    assert "Largest source in March 2026, the least certain period: x" in text
    assert "Not judged: limits in § 20, § 46, § 47 and § 48" in text


def test_a_verdict_on_the_opening_page_keeps_its_id(page, tmp_path):
    built = page(CONFIRMED + "requirements: {output: b.q, limit: 5 % of value}")
    assert "Met opening page" not in words(built)  # the summary does not repeat it
    manifest = json.loads((tmp_path / "out" / "manifest.json").read_text())
    assert [bool(verdict["id"]) for verdict in manifest["snapshot"]["verdicts"].values()] == [True]


def test_each_cargo_has_its_uncertainty_and_what_is_renewed_is_named(page):
    budget = BUDGET.replace("standard: 0.4 kg/h", "standard: 0.4 kg/h, new_at: sample")
    total = TOTAL.replace("columns:", "delivery: cargo, events: {sample: {column: cargo}}, columns:")
    rows = "day,cargo,x (kg/h)\n2026-02-01,A,100\n2026-02-02,B,50\n2026-02-03,B,50\n"
    built = page(CONFIRMED + total, rows, budget)
    # 0.4 kg/h for 24 h, and for 48 h.
    assert "Cargo A: 2400.0 kg ± 9.6 kg" in opening(built)
    assert "Cargo B: 2400 kg ± 19 kg" in opening(built)
    assert "New at each sample, in 2 stretches of rows: x (gain)." in words(built)
    assert "u (new at each sample) in kg" in words(built)
    assert "Recorded as" not in built


@pytest.mark.parametrize(("last", "rows"), [(0.15, 1), (0.25, 11)])
def test_a_crowded_page_has_one_row_for_certificates_unless_one_fails(station, cli, tmp_path, last, rows):
    files = {}
    rules = []
    for index, error in enumerate([0.02] * 10 + [last]):
        result = f"{{expanded: 0.03 K, k: 2, points: [{{at: 20 °C, error: {error} K}}, {{at: 50 °C, error: 0 K}}]}}"
        files[f"certificates/t{index:02}.yaml"] = f"{DATED}results: {{t: {result}}}"
        rules.append(f"{{certificate: t{index:02}, rule: norway-2023.oil-temperature-calibration}}")
    root = station(f"{CONFIRMED}requirements: [{', '.join(rules)}]", files=files, b=BUDGET)
    assert cli("build", root, "--out", tmp_path / "out", "--format", "html").status == 0
    built = (tmp_path / "out" / "report.html").read_text()
    assert opening(built).count("0.20 °C") == rows
    assert f"0.20 °C {last} °C" in opening(built)
    assert ("the worst is [C11]" in opening(built)) == (rows == 1)
    assert ("All 11 checks against 1 limit are met." in opening(built)) == (rows == 1)
    assert "Judged under § 41, table 8; no budget draws on it." in words(built)


def test_a_declared_deviation_stands_beside_the_verdict(page):
    station = "station: {name: A, deviations: {§ 44 (2): One <i>chromatograph</i> only.}}\n"
    text = opening(page(station + "requirements: {output: b.q, limit: 5 % of value}"))
    assert "Deviation from § 44 (2): One <i>chromatograph</i> only. Requirement," in text


def test_a_regulation_is_headed_by_its_number_without_the_edition(page):
    built = page("requirements: {output: b.q, rule: eu-ets-2022.fuel-tier-4}")
    assert "Regulation (EU) 2018/2066</h3>" in built


def test_a_bypass_that_the_inlet_names_is_drawn_before_the_runs(page):
    drawn = "{inlet: [Filter, Loop], runs: {Run: [Meter]}, bypasses: {Loop: [Cell], Later: [Probe]}}"
    built = page(f"station: {{name: A, schematic: {drawn}}}")
    labels = sorted((float(x), text) for x, text in re.findall(r'<text x="([\d.]+)"[^>]*>(\w+)<', built))
    order = ["Filter", "Cell", "Meter", "Probe"]
    assert [text for _, text in labels if text in order] == order
    assert built.count(">Loop<") == 1


def test_a_sweep_that_comes_closer_to_the_limit_gives_its_worst_point(page):
    # 0.4 kg/h is 2 % of 20 kg/h.
    text = words(page("requirements: {output: b.q, limit: 2.5 % of value}"))
    assert "At x = 20 kg/h it reaches 2.00 %, a margin of 0.50 %; the row is for 100 kg/h." in text


def test_periods_of_one_relative_uncertainty_have_no_worst(page):
    march = "".join(f"2026-03-{day:02},100\n" for day in range(1, 32))
    keys = CONFIRMED + TOTAL + "requirements: {total: t, rule: norway-2023.gas-delivery}"
    built = page(keys, february(100) + march)
    assert "the same in all 2 periods" in opening(built)
    assert "U of each period 0.400 %" in opening(built)
    assert "least certain" not in opening(built)
    assert "Period Quantity in kg U in kg U in % k" in words(built)


@pytest.fixture
def judged(station, cli, tmp_path):
    """The opening page of a station with one requirement, on a certificate with this result."""

    def build(rule, result):
        files = {"certificates/c.yaml": f"{DATED}results: {{r: {result}}}"}
        keys = f"{CONFIRMED}requirements: {{certificate: c, rule: norway-2023.{rule}}}"
        run = cli(
            "build", station(keys, files=files, b=BUDGET), "--out", tmp_path / "out", "--format", "html"
        )
        assert run.status == 0, run.err
        return opening((tmp_path / "out" / "report.html").read_text())

    return build


@pytest.mark.parametrize(
    ("stated", "is_close"),
    [
        ("expanded: 0.25 K, k: 2,", True),
        ("expanded: 0.198 K, k: 2,", False),
        ("expanded: 0.1 % of span, k: 2,", False),
        ("", False),
    ],
)
def test_an_error_within_its_own_uncertainty_of_the_limit_is_close(judged, stated, is_close):
    points = "[{at: 20 °C, error: 0.002 K}, {at: 50 °C, error: 0 K}]"
    text = judged("oil-temperature-calibration", f"{{{stated} points: {points}}}")
    assert "0.20 °C 0.002 °C 0.198 °C Met" in text
    assert ("Close: at 20 °C the margin is less than the certificate’s own U of 0.25 °C." in text) == is_close
    assert ("Close" in text) == is_close


def test_a_random_uncertainty_gives_its_n_and_t(judged):
    runs = [f"{{at: {flow} m3/h, error: 0.0{run} %}}" for flow in (100, 500, 1000) for run in range(5)]
    text = judged(
        "oil-meter-delivery-random", f"{{expanded: 0.05 %, k: 2, fit: 1, points: [{', '.join(runs)}]}}"
    )
    assert "t·s/√n with n = 5, t = 2.87" in text  # JCGM 100, table G.2


@pytest.mark.parametrize("is_accepted", [True, False])
def test_a_move_counts_against_the_certificate_under_which_it_happened(station, cli, tmp_path, is_accepted):
    old = "{m: {error: 0 kg/h, expanded: 0.1 kg/h, k: 2}}"
    new = "{m: {error: 0 kg/h, expanded: 0.1 kg/h, k: 2, before_adjustment: f}, f: {error: 3 kg/h}}"
    files = {
        "certificates/old.yaml": f"item: Old\nissued: 2025-01-05\ntraceable_to: SI\nresults: {old}",
        "certificates/new.yaml": f"item: New\n{DATED}supersedes: old\nresults: {new}",
    }
    keys = "accepted: [{code: standard-moved, subject: new, reason: Recalled.}]" if is_accepted else ""
    root = station(keys, files=files, b=BUDGET.replace("source: ref", "certificate: new.m"))
    assert cli("build", root, "--out", tmp_path / "out", "--format", "html").status == 0
    built = (tmp_path / "out" / "report.html").read_text()
    text = words(built[built.index('id="traceability-register"') :])
    newer, _, older = text.partition("[C2] Old")
    assert ("valid as left" in newer) == is_accepted
    assert "As found, the standard had moved too far since [C2]" in newer
    assert re.search(r"moved too far \(F\d.*Superseded by \[C1\], which found the move", older)


def test_a_certificate_that_only_confirms_an_instrument_is_not_said_to_be_quoted(station, cli, tmp_path):
    files = {
        "instruments/ft.yaml": "title: Meter\nsource: z\nuncertainty: {standard: 0.4 kg/h, source: ref}",
        "certificates/a.yaml": "item: Unused\ntraceable_to: SI",
        "certificates/z.yaml": "item: Confirming\ntraceable_to: SI",
    }
    budget = BUDGET.replace("uncertainty: {name: gain, standard: 0.4 kg/h}", "instrument: ft")
    root = station(CONFIRMED + "requirements: {output: b.q, limit: 5 % of value}", files=files, b=budget)
    assert cli("build", root, "--out", tmp_path / "out", "--format", "html").status == 0
    built = (tmp_path / "out" / "report.html").read_text()
    assert "[C1] Confirming" in words(built)
    assert "but none of its figures is quoted" in words(built)
    assert "Quoted in" not in built
    assert opening(built).count("Tag Instrument Source") == 1


def test_the_fractions_of_a_normalised_gas_are_said_to_be_correlated(station, cli, tmp_path):
    budget = """
        model: q = x * molar_mass(gas)
        outputs: {q: kg/h}
        inputs: {x: {value: 5 kmol/h, uncertainty: {standard: 0.1 %}}, gas: {composition: g}}
        monte_carlo: off
    """
    gas = "normalise: true\nuncertainty: astm-d1945\ncomponents: {C1: 0.9, C2: 0.06, N2: 0.04}"
    keys = "requirements: {output: b.q, rule: norway-2023.gas-delivery}"
    root = station(keys, files={"compositions/g.yaml": gas}, b=budget)
    assert cli("build", root, "--out", tmp_path / "out", "--format", "html").status == 0
    text = words((tmp_path / "out" / "report.html").read_text())
    assert "are correlated, since they are divided by their sum" in text
    assert "no inputs are stated to be correlated" not in text
