"""Expected figures are worked by hand from each sheet."""

import re
import shlex
from math import hypot, sqrt
from pathlib import Path

import openpyxl
import pytest
import yaml

from uncdoc.authoring.spreadsheet import import_spreadsheet
from uncdoc.errors import ProjectError
from uncdoc.pipeline.evaluating import evaluate

HEAD = "Source,Uncertainty (mm),Distribution,Divisor,Sensitivity\n"


@pytest.fixture
def project(tmp_path):
    (tmp_path / "p").mkdir()
    (tmp_path / "p/project.yaml").write_text("title: T\ndate: 2026-03-01\n")
    return tmp_path / "p"


@pytest.fixture
def run(project):
    def run(source, change=lambda page: None, **options):
        file = project.parent / ("b.csv" if isinstance(source, str) else "b.xlsx")
        if isinstance(source, str):
            file.write_text(source, encoding="utf-8")
        else:
            book = openpyxl.Workbook()
            for row in source:
                book.active.append(row)
            change(book.active)
            book.save(file)
        report = import_spreadsheet(file, project, **options)
        return report, evaluate(report.written).evaluation.result(f"{report.written.stem}.y")

    return run


def said(report):
    return "\n".join(report.lines)


def test_a_workbook_with_title_block_formulas_and_totals(run):
    report, y = run(
        [
            ["Micrometer 0–25 mm"],
            ["Prepared by:", "A. N. Other", "Date:", "19.05.2016"],
            [],
            ["No.", "Source", "Value", "Uncertainty (µm)", "Distribution", "Divisor", "ci", "ui (µm)", "νi"],
            [1, "Gauge block", 0, 0.3, "Normal", 2, 1, "=D5/F5*G5", "∞"],
            [2, "Resolution", 0, 0.5, "Rectangular", "=SQRT(3)", 1, "=D6/F6*G6", "inf"],
            [3, "Flatness", 0, 0.6, "Triangular", None, -1, None, None],
            [4, "Temperature", 0, "0.5 K", "U-shaped", "√2", 0.29, "=0.5/SQRT(2)*G8", None],
            [5, "Repeatability", 0, 0.4, "Normal", 1, 1, "=D9/F9*G9", 9],
            [],
            [None, "Combined standard uncertainty", None, None, None, None, None, "=SQRT(SUMSQ(H5:H9)+0.06)"],
            [None, "Expanded uncertainty (k = 2)", None, None, None, None, None, "=2*H11"],
            [None, "Approved"],
        ]
    )  # fmt: skip
    u = hypot(0.15, 0.5 / sqrt(3), 0.6 / sqrt(6), 0.29 * 0.5 / sqrt(2), 0.4)
    assert (y.u, y.U, y.unit.text, report.agrees) == (pytest.approx(u), pytest.approx(2 * u), "µm", True)
    assert y.dof == pytest.approx(u**4 / (0.4**4 / 9), abs=1)
    for words in ("'Divisor': divisor", "taken as √6", "Row 13 is not an input", "µm/K"):
        assert words in said(report)


def test_norwegian_with_decimal_commas_and_mixed_units(run):
    report, y = run(
        "Usikkerhetsbudsjett for termometer;;;;;;;\n"
        "Kilde;Verdi;Enhet;Usikkerhet;Fordeling;Divisor;Følsomhetskoeffisient;Frihetsgrader\n"
        "Referanse;20,013;°C;0,02;Normal (k=2);;1;\n"
        "Drift på måler;0,004;°C;15 mK;Rektangulær;1,732;1;∞\n"
        "Oppløsning;0;°C;0,01;Rektangulær;2√3;-1;∞\n"
        "Kombinert standardusikkerhet;;;0,0135;;;;\n"
        "Dekningsfaktor;;;2;;;;\n"
        "Utvidet usikkerhet;;;0,027;;;;\n"
    )
    assert y.u == pytest.approx(hypot(0.01, 0.015 / sqrt(3), 0.01 / sqrt(12)))
    assert (y.value, y.unit.text, y.k, report.agrees) == (pytest.approx(20.017), "°C", 2, True)


def test_value_is_the_plus_minus_figure_where_it_is_divided(run):
    report, y = run(
        "Symbol,Source of uncertainty,Value ± (ppm),Probability distribution,Divisor,ci,ui(R) (ppm),vi or veff\n"
        "R_S,Standard resistor,1.5,normal,2,1,0.75,∞\n"
        "δR_D,Drift,2.0,rectangular,√3,1,1.155,∞\n"
        "uc(R),Combined standard uncertainty,,normal,,,1.377,>500\n"
        "U,Expanded uncertainty,,normal (k=2),,,2.754,>500\n"
    )
    assert (y.U, y.unit.text, report.agrees) == (pytest.approx(2 * hypot(0.75, 2 / sqrt(3))), "ppm", True)
    assert list(y.sensitivities) == ["R_S", "δR_D"]


def test_estimates_with_standard_uncertainties_and_a_row_for_the_measurand(run):
    report, y = run(
        "Quantity,Estimate,Standard uncertainty,Distribution,Sensitivity coefficient,Uncertainty contribution\n"
        "m_S,10000.005 g,22.5 mg,normal,1.0,22.5 mg\n"
        "δm_D,0.000 g,8.95 mg,rectangular,1.0,8.95 mg\n"
        "δm,0.020 g,14.4 mg,normal,1.0,14.4 mg\n"
        "m_X,10000.025 g,,,,28.2 mg\n"
    )
    assert (y.value, y.u) == (pytest.approx(10_000_025, abs=1e-3), pytest.approx(hypot(22.5, 8.95, 14.4)))
    assert (y.unit.text, report.agrees) == ("mg", True)


POWER = (
    "Source,Value,Unit,Uncertainty,Distribution,Divisor,Sensitivity\n"
    "Voltage,10,V,0.1 %,normal,2,0.2 W/V\n"
    "Resistance,100,ohm,0.3,rectangular,,-0.01 W/ohm\n"
)


@pytest.mark.parametrize(("result", "value"), [("Result,1,W,,,,\n", 1), ("", 0)])
def test_values_of_a_product_are_not_added_up(run, result, value):
    report, y = run(POWER.replace("-0.01", "-0.011") + result)
    assert (y.value, y.u) == (pytest.approx(value), pytest.approx(hypot(0.001, 0.0033 / sqrt(3))))
    assert (y.unit.text, report.agrees) == ("W", None)


def test_a_relative_budget_in_percent_cells(run):
    def percent(page):
        for name in ("C2", "C3", "C4"):
            page[name].number_format = "0.00%"

    rows = [["Source", "Value", "Uncertainty", "Divisor", "Sensitivity"], ["Diameter", "50 mm", 0.001, 2, 2]]
    report, y = run([*rows, ["Density", "800 kg/m3", 0.003, 2, 0.5], ["Combined", None, 0.00125]], percent)
    assert (y.u, y.unit.text, report.agrees) == (pytest.approx(0.125), "%", True)


@pytest.mark.parametrize("c", ["1", "1000"])
def test_a_sensitivity_that_only_converts_the_unit(run, c):
    _, y = run(f"Source,Uncertainty,Divisor,Sensitivity\nA,0.003 mm,1,{c}\nB,4 µm,1,1\n", unit="µm")
    assert y.u == pytest.approx(5)


@pytest.mark.parametrize(
    "text",
    [
        "Source,Uncertainty,Distribution,Divisor,Standard uncertainty\nA,6,normal,,3\nB,4,normal,1,4\n",
        "Source,Uncertainty,Distribution,Divisor,Contribution\nA,6,normal,,3\nB,4,normal,1,4\n",
        "Source,Expanded uncertainty (k=2),Distribution\nA,6,normal\nB,8,normal\n",
        "Source,Uncertainty,Distribution,Divisor\nA,6,normal,\nB,4,normal,1\nCombined uncertainty,5,,\n",
    ],
)
def test_a_blank_normal_divisor_that_the_sheet_settles(run, text):
    assert run(text)[1].u == pytest.approx(5)


def test_a_divisor_against_its_distribution_is_kept_and_named(run):
    report, y = run(HEAD + "A,6,rectangular,2,1\n")
    assert y.u == pytest.approx(3)
    assert "does not go with a rectangular" in said(report)


def test_a_wrong_total_is_reported(run):
    report, y = run(HEAD + "A,3,normal,1,1\nB,4,normal,1,1\nTotal,7,,,\n")
    assert (y.u, report.agrees) == (pytest.approx(5), False)
    assert "u = 5 mm; the sheet has 7 mm: DIFFERS" in report.lines


def test_sources_named_like_totals_and_subtotals(run):
    report, y = run(
        HEAD + "Total station,3,normal,1,1\nExpanded uncertainty of the tape,8,normal,2,1\nSubtotal,5,,,\n"
        "Operator,,,,\nReading,12,normal,1,1\nCombined uncertainty,13,,,\n"
    )
    assert (y.u, report.agrees) == (pytest.approx(13), True)


def test_a_source_with_only_a_standard_uncertainty_is_no_total(run):
    _, y = run(
        "Source,Limit,Divisor,Standard uncertainty\nA,6,2,3\nB,8,2,4\nRepeatability,,,12\n"
        "Combined standard uncertainty uc = 13.0\nExpanded uncertainty U = 39 (k = 3)\n"
    )
    assert (y.u, y.k) == (pytest.approx(13), 3)


def test_symbols_in_headings_are_not_units(run):
    report, y = run(
        "Source,Uncertainty (inch),Divisor,Sensitivity (Ci),ui(m)\nA,2,2,1,1\nU = 2 inch\n", unit="mm"
    )
    assert (y.u, report.agrees) == (pytest.approx(25.4), True)


def test_totals_with_the_columns_filled_down_are_not_counted_twice(run):
    report, y = run(
        HEAD + "A,3,normal,1,1\nB,4,normal,1,1\nCombined uncertainty,5,normal,1,1\nU,10,normal,1,1\n"
    )
    assert (y.u, y.k, report.agrees) == (pytest.approx(5), 2, True)


def test_a_sensitivity_in_degrees_per_pure_number(run):
    _, y = run("Source,Uncertainty,Divisor,Sensitivity\nResistance ratio,0.0002,2,250\n", unit="°C")
    assert (y.value, y.u) == (0, pytest.approx(0.025))


def test_awkward_text_stays_text(run):
    names = [
        '=HYPERLINK("x")',
        "a: b # c",
        "Blåbær 'sic' “q”",
        "NO",
        "null",
        "- x",
        "{1,5}",
        "*a",
        "1e3",
        "y",
        "y",
    ]
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    report, y = run(HEAD + "".join(f"{name},1,normal,1,1\n" for name in quoted))
    assert [part.component.name for part in y.contributions] == names
    written = yaml.load(report.written.read_text(encoding="utf-8"), yaml.BaseLoader)
    assert [entry["description"] for entry in written["inputs"].values()] == names


def test_a_mapping_where_headings_do_not_tell(run):
    text = "Was,Wieviel,Teiler,Faktor\nA,6,2,1\nB,4,2,2\n"
    with pytest.raises(ProjectError, match="--map"):
        run(text)
    with pytest.raises(ProjectError, match="'Faktor'"):
        run(text, mapping={"uncertainty": "Wieviel", "divisor": "teiler"})
    _, y = run(text, mapping={"uncertainty": "Wieviel", "divisor": "teiler", "sensitivity": "D"}, unit="mm")
    assert (y.u, y.unit.text) == (pytest.approx(5), "mm")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "A,6,normal,,1\n", "b.csv:2: .*no divisor"),
        (HEAD + "A,x,normal,1,1\nB,1,normal,0,1\n", "(?s)b.csv:2: .*not a number.*b.csv:3: .*1 or more"),
        (HEAD + "A,,rectangular,√3,1\n", "b.csv:2: .*no uncertainty"),
        (HEAD + "A,-1,rectangular,√3,1\n", "b.csv:2: .*negative"),
        (HEAD + "A,1,normal,1,1\nB,TBD,TBD,TBD,TBD\nC,1,normal,1,1\n", "b.csv:3: .*not a number"),
        (HEAD + "A,1,odd,,1\n", "b.csv:2: .*not known"),
        (HEAD + "A,0,5,normal,1,1\n", "b.csv:2: .*6 cells"),
        (HEAD + "A,1,normal,=9^9^9^9,1\n", "b.csv:2: .*cannot be computed"),
        (HEAD + "A,1,normal,=D2,1\n", "b.csv:2: .*cannot be computed"),
        (HEAD + "A,1,normal,1,1\nB,1 K,normal,1,\n", "--unit"),
        (HEAD + "A,1,normal,1,1\nB,1 %,normal,1,1\n", "b.csv:3: .*percentage"),
        (HEAD + "A,1,normal,1,1\n" + HEAD + "B,x,normal,1,1\n", "(?s)--range A1:E2.*b.csv:4: .*not a number"),
        ("Source,Uncertainty A,Uncertainty B,Divisor\nA,1,2,1\n", "b.csv:1: .*--map"),
    ],
)
def test_refusals_write_nothing(run, project, text, message):
    with pytest.raises(ProjectError, match=message):
        run(text)
    assert [path.name for path in project.iterdir()] == ["project.yaml"]


def test_nothing_is_overwritten_or_written_elsewhere(run, project):
    before = run(HEAD + "A,1,normal,1,1\n")[0].written.read_bytes()
    for name, message in ((None, "exists already"), ("B", "exists already"), ("../x", "cannot be the id")):
        with pytest.raises(ProjectError, match=message):
            run(HEAD + "A,2,normal,1,1\n", name=name)
    assert (project / "budgets/b.yaml").read_bytes() == before
    with pytest.raises(ProjectError, match="uncdoc new"):
        import_spreadsheet(project.parent / "b.csv", project / "none")


@pytest.mark.parametrize("sensitivity", ["1", ""])
def test_the_result_below_the_table_is_not_added_again(run, sensitivity):
    report, y = run(
        "Quantity,Estimate,Unit,Standard uncertainty,Sensitivity\n"
        f"Reference,50.013,mm,0.003,{sensitivity}\nIndication,50.1,mm,0.004,-1\n"
        "Correction of the gauge,-0.087,mm,,\nCombined uncertainty,,,0.005,\n"
    )
    assert (y.value, y.u) == pytest.approx((-0.087, 0.005))
    assert "y = (-0.087 ± 0.010) mm" in said(report)


def test_the_probability_in_a_label_is_no_unit(run):
    report, y = run(HEAD + "Gauge,0.6,Normal,2,1\nScatter,0.4,Normal,1,1\nTotal 95 %,1.0,,,\n")
    assert (y.unit.text, y.U, report.agrees) == ("mm", pytest.approx(1), True)


WEIGHING = "Quantity,Estimate,Standard uncertainty,Sensitivity\n"
WEIGHING += "{}Reference,100.003,0.003,1\nDifference,0.009,0.004,1\n{}"


def test_the_result_may_stand_first(run):
    assert run(WEIGHING.format("Mass,100.012,,\n", ""))[1].value == pytest.approx(100.012)


@pytest.mark.parametrize("row", ["Buoyancy,0.0012,,", "Number of readings,10,,", "Mass,100.014,,"])
def test_a_bare_value_that_may_be_either_is_refused(run, row):
    with pytest.raises(ProjectError, match="exact input or a result"):
        run(WEIGHING.format("", row))


def test_an_exact_indication_does_not_hide_the_row_of_the_result(run):
    _, y = run(
        "Quantity,Estimate,Standard uncertainty,Distribution,Sensitivity,Contribution\n"
        "ViX,100.1,-,-,-,-\nVS,100.0,0.003,normal,-1,-0.003\ndV,0,0.004,rectangular,1,0.004\nEX,0.1,,,,0.005\n"
    )
    assert (y.value, y.u) == pytest.approx((0.1, 0.005))


def expanded(project):
    budgets = evaluate(project).evaluation
    return [
        budgets.result(f"{file.stem}.{name}").U
        for file in sorted(project.glob("budgets/*"))
        for name in yaml.safe_load(file.read_bytes())["outputs"]
    ]


def import_text(project, text, **options):
    (file := project.parent / "b.csv").write_text(text, encoding="utf-8")
    return import_spreadsheet(file, project, **options)


SUMMED = "Source,Uncertainty (mm),Divisor,Standard uncertainty\n"
SUMMED += "A,0.6,2,0.3\nB,0.45,1,0.45\nCombined uncertainty,,,0.541\n"
LISTED = "Source,Standard uncertainty (kPa)\n"


@pytest.mark.parametrize(
    ("text", "u", "unit"),
    [
        (
            "Einfluss;Grenze (µm);Teiler;Anteil\nA;0,20;2;0,100\nB;0,104;1,732;0,060\nNormal;;;0,1166\nC;0,05;1;0,050\n"
            "D;0,208;1,732;0,120\nMessung;;;0,1300\nAlles;;;0,1747\n",
            0.17473,
            "µm",
        ),
        (LISTED + "Pressure,0.5\n  calibration,0.3\n  drift,0.4\nTemperature,1.2\nTotal,1.3\n", 1.3, "kPa"),
        (
            HEAD
            + "A,0.6,normal,2,1\nB,0.4,normal,1,1\nGauge combined,0.5,normal,1,1\nC,1.2,normal,1,1\nTotal,1.3,,,\n",
            1.3,
            "mm",
        ),
        ("Source,Standard uncertainty / 10^-3 K\nA,3\nB,4\nCombined uncertainty,5\n", 0.005, "K"),
        (
            "Source,Standard uncertainty (×10⁻⁶),ci,Contribution\nA,3.1,1,3.1\nB,4.2,2,8.4\nCombined,,,8.95\n",
            8.9538e-6,
            "1",
        ),
        (
            "Source,Limits (2a) (mm),Distribution\nA,0.6,rectangular\nB,0.6,triangular\nCombined,0.212,\n",
            0.21213,
            "mm",
        ),
        ("Source,Uncertainty (mm),Divisor,Include?\nA,6,2,yes\nB,8,2,Yes\nC,9,1,no\nCombined,5,,\n", 5, "mm"),
        (
            "Größe;Wert (g);abs. (g);rel. (%);Teiler;u (g)\nA;200;0,62;0,5;2;0,31\nB;400;0,1;0,21;2;0,42\n"
            "C;30;2,1;1;1,732;1,212\nD;150;1;0,3;1,732;0,260\nGesamt;;;;;1,345\n",
            1.3454,
            "g",
        ),
        (
            "Source,Value,Unit,Absolute uncertainty,Relative uncertainty (%),Divisor\nA,200,g,0.6,,2\nB,400,g,,0.2,2\n"
            "Combined uncertainty,,g,0.5,,\n",
            0.5,
            "g",
        ),
        (
            "Span,60 bar\nSource,Value (bar),Uncertainty (% of span),Divisor\nA,40,0.10,2\nB,0,0.20,2\n"
            "Combined uncertainty,,0.067 bar,\n",
            0.067082,
            "bar",
        ),
        (
            "Source,Uncertainty,Divisor,Sensitivity\nA,0.06 µm,2,1\nB,4E-7,1,100 mm\nCombined,0.05 µm,,\n",
            0.05,
            "µm",
        ),
        ("Quantity,Standard uncertainty\nA,12.0·10-3 g\nB,5.0·10-3 g\nCombined,0.013 g\n", 0.013, "g"),
        (
            "Source,Uncertainty,Divisor,ci\nGauge,0.003 mm,1,1\nTemperature,2 C,1,0.002\nCombined,0.005 mm,,\n",
            0.005,
            "mm",
        ),
        (
            "Source,Individual,Value in units,Divisor,Std\nA,Ann,0.62,2,0.31\nB,Bo,0.9,1.732,0.520\nuc,,,,0.605\n",
            0.60506,
            "1",
        ),
        (HEAD + "A,6,normal,2,1\n\n" + HEAD + "B,4,normal,1,1\nCombined uncertainty,5,,,\n", 5, "mm"),
        ("Run,Reading,Error\n1,10.1,0.1\n2,10.2,0.2\n\n" + SUMMED, 0.54083, "mm"),
    ],
)
def test_layouts_that_check_themselves(run, text, u, unit):
    report, y = run(text, unit="1" if unit == "1" else None)
    assert (y.u, y.unit.text) == (pytest.approx(u, rel=1e-4), unit)
    assert (report.agrees, report.not_checked) == (True, ())
    assert {finding.code for finding in evaluate(report.written).findings} <= {
        "source-missing",
        "dominant-rectangular",
    }


@pytest.mark.parametrize(
    "row", ["k=2,,,1.082", "k (95 %),,,1.082", "Coverage factor,,2,1.082", "Laajennettu,,,1.082"]
)
def test_the_expanded_uncertainty_is_not_taken_for_k(run, row):
    report, y = run(SUMMED + row)
    assert (y.k, report.not_checked) == (2, ())


@pytest.mark.parametrize("place", [0, 3])
def test_a_row_for_the_result_among_rounded_contributions(run, place):
    rows = [
        "mR;5000.0120 g;0.01245 g;1.0;0.012 g",
        "dm;0.0310 g;0.01045 g;1.0;0.010 g",
        "dB;0 g;0.00577 g;1.0;0.0058 g",
    ]
    rows.insert(place, "mT;5000.0430 g;0.01725 g;;")
    report, y = run("Quantity;Value;Standard uncertainty;Sensitivity;Contribution\n" + "\n".join(rows))
    assert (y.value, y.u, report.agrees) == (pytest.approx(5000.043), pytest.approx(0.01725, rel=1e-3), True)


@pytest.mark.parametrize(("text", "reason"), [
    (HEAD + "A,6,normal,2,1\n", "no total"),
    (HEAD + "A,3,normal,1,1\nB,4,normal,1,1\nTotal,7,,,\n", "differs"),
    (HEAD + "A,6,normal,,1\nB,4,normal,1,1\nCombined uncertainty,5,,,\n", "no independent check"),
    (HEAD + "A,3,normal,1,1\nB,4,normal,1,1\nExpanded uncertainty,10,,,\n", "used to find k"),
    (SUMMED.replace("(mm)", "(mV rms)"), "'mV rms'"),
    (SUMMED.replace("2,0.3", "2,0.2"), "Row 2 does not follow"),
    (SUMMED + "Laajennettu,,,1.22\n", "1.22 may be a source, k or U"),
    (LISTED + "A,0.31\nB,0.42\nC,0.522\n", "may be a source"),
    ("Source,Tol. (%),Div.,ci (1g),ci (10g),ui (1g),ui (10g)\nA,6.2,2,1,1,3.1,3.1\nB,5,√3,0.64,0.43,1.85,1.24\n"
     "C,7,√3,0.6,0.49,2.42,1.98\nCombined uncertainty,,,,,4.35,3.88\n", "Two meanings fit"),
])  # fmt: skip
def test_what_is_not_checked_says_why_and_is_a_finding_until_the_mark_is_removed(run, text, reason):
    report, _ = run(text)
    assert "not checked" in said(report)
    (finding,) = [f for f in evaluate(report.written).findings if f.code == "import-not-checked"]
    assert reason in finding.message
    report.written.write_text(re.sub(r"(?m)^not_checked.*", "", report.written.read_text("utf-8")), "utf-8")
    assert "import-not-checked" not in [f.code for f in evaluate(report.written).findings]


def test_shares_are_written_with_one_meaning(run):
    report, y = run("Source,Value (bar),Uncertainty (% of span),Divisor\nA,40,0.6,2\nB,0,0.8,2\n")
    assert (y.u, y.unit.text) == (pytest.approx(0.5), "%")
    assert "expanded: 0.6 % absolute" in report.written.read_text("utf-8")
    report, _ = run(POWER, name="power")
    assert "expanded: 0.1 % of value" in report.written.read_text("utf-8")


def test_a_share_of_a_span_that_is_not_given(run):
    with pytest.raises(ProjectError, match=r"b.csv:3: .*percentage of the span"):
        run("Source,Uncertainty,Divisor\nA,0.6 bar,2\nB,0.1 % of span,2\n")


FORMULAS = [
    ["项目", "说明", "半宽 (µm)", "除数", "系数", "分量"],
    ["标准", "校准", 0.6, 2, 1, "=C2/D2*E2"],
    [None, "漂移", 0.4, 1, 1, "=C3/D3*E3"],
    ["温度", "差", 0.5, 1, 1, "=C4/D4*E4"],
]


def test_formulas_show_the_sources_k_and_u_in_any_language(run):
    totals = [["甲", None, 2.2], ["乙", None, "=SQRT(F2^2+F3^2+F4^2)"], ["丙", None, "=C5*C6"]]
    report, y = run(FORMULAS + totals, lambda page: page.merge_cells("A2:A3"))
    assert (y.u, y.k, report.not_checked) == (pytest.approx(sqrt(0.5)), 2.2, ())
    assert [part.component.name for part in y.contributions] == ["标准: 校准", "标准: 漂移", "温度"]


def test_a_row_that_the_total_does_not_take_is_named(run):
    report, y = run([*FORMULAS, ["乙", None, "=SQRT(SUMSQ(F2:F3))"]])
    assert y.u == pytest.approx(0.5)
    assert "Row 4 has an uncertainty that the formula" in report.not_checked[0]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Quelle", "a", "u"],
            ["A", 0.678, "=B2/2.26"],
            ["B", 0.8, "=B3/2"],
            ["Z", None, "=SQRT(SUMSQ(C2:C3))"],
        ],
        [
            ["Quelle", "a", "t", "f"],
            ["A", 0.6, 2, 1],
            ["B", 0.2, 1, -2],
            ["Z", "=SQRT((B2/C2*D2)^2+(B3/C3*D3)^2)"],
        ],
        [
            ["Quelle", "u", "q"],
            ["A", 0.3, "=B2^2"],
            ["B", 0.4, "=B3^2"],
            ["S", None, "=SUM(C2:C3)"],
            ["Z", None, "=SQRT(C4)"],
        ],
    ],
)
def test_factors_that_stand_only_in_formulas(run, rows):
    report, y = run(rows, unit="1")
    assert (y.u, report.agrees, report.not_checked) == (pytest.approx(0.5), True, ())


@pytest.mark.parametrize(
    "text",
    [
        "Point (bar),Reference,Scatter,Combined u,k,U (bar)\n"
        "10,0.030,0.040,0.0500,2,0.100\n20,0.050,0.120,0.130,2,0.260\n",
        "Source,At 10 bar,At 20 bar\nReference,0.030,0.050\nScatter,0.040,0.120\n"
        "Combined (bar),0.0500,0.130\nU (k=2),0.1,0.26\n",
        "Point,A,B,u,U (K)\nDivisor,2,1,,\n10,0.060,0.040,0.0500,0.100\n20,0.100,0.120,0.130,0.260\n",
        "Source,u (K),Source,u (K)\nA,0.03,C,0.05\nB,0.04,D,0.12\nCombined,0.05,Combined,0.13\n",
        "At 0 °C\nSource,u (K)\nA,0.03\nB,0.04\nCombined,0.05\nAt 9 °C\nSource,u (K)\nC,0.05\nD,0.12\nCombined,0.13\n",
    ],
)
def test_several_points_or_budgets_in_one_sheet(project, text):
    report = import_text(project, text)
    assert expanded(project) == pytest.approx([0.1, 0.26], rel=1e-4)
    assert (report.agrees, report.not_checked) == (True, ())


def test_a_point_whose_total_differs_is_named(project):
    rows = "10,0.010,0.004,0.01077\n20,0.012,0.006,0.0190\n40,0.020,0.005,0.02062\n"
    report = import_text(project, "Point (bar),Reference,Scatter,u (bar)\n" + rows)
    assert report.not_checked == ("The result at Point 20 bar differs from the sheet's own total.",)


def test_limits_beside_each_source_are_not_sources(project):
    report = import_text(
        project,
        "Point (bar),Ref U,Ref u,Res a,Res u,Rep s,Rep u,uc (bar),U (bar)\n"
        "10,0.020,0.010,0.005,0.00289,0.009,0.0040,0.01115,0.0223\n"
        "20,0.024,0.012,0.005,0.00289,0.013,0.0060,0.01372,0.0274\n"
        "40,0.040,0.020,0.005,0.00289,0.011,0.0050,0.02082,0.0416\n",
    )
    assert (expanded(project), report.not_checked) == (
        pytest.approx([0.0223, 0.02745, 0.04163], rel=1e-3),
        (),
    )


def test_columns_of_a_list_of_sources_that_add_up_by_chance_are_no_points(run):
    _, y = run(HEAD + "A,1.732,normal,1,2\nB,2.83,normal,2,3.465\nC,5,normal,2,1\n")
    assert y.u == pytest.approx(hypot(3.464, 1.415 * 3.465, 2.5))


def test_a_range_picks_one_table(run):
    text = "Source,u (K),,Source,u (K)\nA,0.03,,C,0.05\nB,0.04,,D,0.12\n"
    assert run(text, cells="d1:E3")[1].u == pytest.approx(0.13)
    for cells, message in (("D1", "not a range"), ("A8:B9", "is empty")):
        with pytest.raises(ProjectError, match=message):
            run(text, cells=cells, name="other")


@pytest.mark.parametrize("text", [
    "Was,Wieviel,Teiler,Faktor\nA,6,2,1\nB,4,2,2\n",
    "Source,Uncertainty A,Uncertainty B,Divisor\nA,1,2,1\n",
    "Source,Uncertainty (mm),Factor,Divisor\nA,0.6,2,2\nB,0.4,3,1\n",
    SUMMED + "\n" + HEAD + "A,x,normal,1,1\nB,1,normal,1,1\n",
])  # fmt: skip
def test_a_refusal_shows_the_table_and_every_command_that_it_proposes_works(project, cli, text):
    (file := project.parent / "b.csv").write_text(text, encoding="utf-8")
    refused = cli("import", file, "--into", project)
    assert refused.status == 2 and "was understood as" in refused.err
    commands = re.findall(r"--\w+ [^ ,.]+(?: --\w+ [^ ,.]+)*", refused.err)
    assert commands
    for number, command in enumerate(commands):
        assert (
            cli("import", file, "--into", project, "--name", f"b{number}", *shlex.split(command)).status == 0
        )


DATA = Path(__file__).parent / "data"


@pytest.mark.parametrize(("name", "k"), [("budget.xls", 2), ("budget.ods", 2.3)])
def test_other_kinds_of_workbook(project, name, k):
    report = import_spreadsheet(DATA / name, project)
    y = evaluate(report.written).evaluation.result("budget.y")
    assert (y.u, y.k, y.unit.text, report.not_checked) == (
        pytest.approx(0.5),
        pytest.approx(k, rel=1e-4),
        "%",
        (),
    )


def test_a_percentage_that_an_xls_file_hides_is_not_read_a_hundred_times_too_small(project):
    with pytest.raises(ProjectError, match="Save the workbook as"):
        import_spreadsheet(DATA / "percent.xls", project)


@pytest.mark.parametrize("function", ["MAX", "MIN"])
def test_a_formula_does_not_pass_over_a_cell_that_cannot_be_computed(run, function):
    source = ["Repeatability", f"={function}(G2,H2)", "normal", 1, 1, None, 0.1, "=STDEV(1,2,3)"]
    with pytest.raises(ProjectError, match=r"b.xlsx:2: .*cannot be computed"):
        run([HEAD.strip().split(","), source, ["Reference", 0.4, "normal", 2, 1]])


def test_a_per_cent_sign_after_a_root_is_not_under_it(run):
    _, y = run([HEAD.strip().split(","), ["Repeatability", "=SQRT(4)%", "normal", 1, 1]])
    assert y.u == pytest.approx(0.02)
