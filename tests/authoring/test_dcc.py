import dcc_samples
import pytest
import yaml
from lxml import etree
from places import DCC_SAMPLES, dcc_schema, needs_dcc_samples
from pytest import approx

import uncdoc
from uncdoc.authoring.dcc import import_dcc
from uncdoc.errors import Invalid
from uncdoc.expression.units import parse_unit
from uncdoc.report.dcc.units import from_dsi, to_dsi

EXPANDED = "<uncertainty>{}</uncertainty><coverageFactor>2</coverageFactor>"


def named(name):
    return f"<name><content lang='de'>x</content><content lang='en'>{name}</content></name>" * bool(name)


def real(value, unit, expanded=None):
    size = f"<expandedUnc>{EXPANDED.format(expanded)}</expandedUnc>" if expanded else ""
    return f"<real><value>{value}</value><unit>{unit}</unit>{size}</real>"


def listing(values, unit, expanded=None):
    size = f"<expandedUncXMLList>{EXPANDED.format(expanded).replace('y>', 'yXMLList>').replace('r>', 'rXMLList>')}"
    size = f"{size}</expandedUncXMLList>" if expanded else ""
    numbers = f"<valueXMLList>{values}</valueXMLList><unitXMLList>{unit}</unitXMLList>"
    return f"<realListXMLList>{numbers}{size}</realListXMLList>"


def quantity(numbers, role="", name=""):
    return f"<quantity refType='{role and 'basic_' + role}'>{named(name)}{numbers}</quantity>"


def dcc(data, version="3.3.0", number="N-1"):
    return (
        f"<digitalCalibrationCertificate xmlns='https://ptb.de/dcc' schemaVersion='{version}'><administrativeData>"
        f"<coreData><uniqueIdentifier>{number}</uniqueIdentifier><endPerformanceDate>2026-01-05+01:00"
        "</endPerformanceDate></coreData></administrativeData><measurementResults><measurementResult><results>\n"
        f"<result>{named('R')}<data>{data}</data></result></results></measurementResult></measurementResults>"
        "</digitalCalibrationCertificate>"
    )


@pytest.fixture
def imported(project, tmp_path):
    """The certificate file as text values, with the report under "said"."""

    def run(source, **options):
        if isinstance(source, str | bytes):
            (tmp_path / "c.xml").write_bytes(source.encode() if isinstance(source, str) else source)
            source = tmp_path / "c.xml"
        report = import_dcc(source, project({}), name="c", **options)
        uncdoc.evaluate(project({}))
        return yaml.load(report.written.read_bytes(), yaml.BaseLoader) | {"said": "\n".join(report.lines)}

    return run


@pytest.mark.parametrize("sample", dcc_samples.ALL)
def test_our_samples_are_valid(sample):
    root = etree.fromstring(dcc_samples.ALL[sample].encode())
    dcc_schema(root.get("schemaVersion")).assertValid(root)


@pytest.mark.parametrize(("sample", "result", "reading", "value", "u"), [
    ("thermometer", "error", "value: 60.14 °C", 60.02, 0.025),
    ("signed", "error", "value: 393.07 K", 393.16, 0.025),
    ("hygrometer", "error", "value: 76.4 %", 0.751, 0.006),
    ("hygrometer", "error-2", "value: 76.6 %rh", 0.75, 0.005),
    ("resistor", "resistance", "at: 323.152 K", 119.41, 0.0026),
    # p = p_ind / (1 + e), so u(p) = p_ind u(e) / (1 + e)²
    ("vacuum gauge", "error", "value: 50.4 Pa", 50.0, 50.4 * 0.002 / 1.008**2),
    ("vacuum gauge", "correction-factor-2", "at: 5000 Pa", 0.998, 0.0002),
])  # fmt: skip
def test_our_samples_give_their_numbers_to_a_budget(imported, budget, sample, result, reading, value, u):
    imported(dcc_samples.ALL[sample])
    found = budget(f"model: y = x\ninputs: {{x: {{{reading}, certificate: c.{result}}}}}")["y"]
    assert (found["value"], found["u"]) == (approx(value), approx(u))


def test_it_takes_the_issuer_and_the_dates_and_names_a_result_without_an_uncertainty(imported):
    found = imported(dcc_samples.ALL["resistor"])
    assert found["issuer"] == "Example Laboratory"
    assert (found["calibrated"], found["valid_until"]) == ("2026-01-14", "2027-01-14")
    assert "left out 'R0': it has no uncertainty" in found["said"]


@needs_dcc_samples
@pytest.mark.parametrize(("file", "result", "reading", "value", "u"), [
    ("dcc_gp_temperature_typical_v12.xml", "error", "value: 175.21 °C", 175.103, 0.0305),
    ("dcc_gp_temperature_typical_v12_v3.2.0_signed.xml", "error", "value: 593.07 K", 593.154, 0.0305),
    ("dcc_gp_humidity_v1.0.xml", "error", "value: 91.2 %", 0.901, 0.0055),
    ("dcc_gp_humidity_v1.0.xml", "error-2", "value: 50.6 %rh", 0.5, 0.004),
    ("dcc_gp_temperatur_resistance_v12.xml", "indicated-measured-value-probe", "at: 293.151 K", 107.83, 0.0021),
    ("dcc-vacuumlab-CDG.xml", "error", "value: 26.9 Pa", 26.9 / 1.0094, 26.9 * 0.003 / 1.0094**2),
    ("dcc-vacuumlab-CDG.xml", "correction-factor-2", "at: 8006.1 Pa", 0.997, 0.000165),
])  # fmt: skip
def test_published_samples_give_their_numbers_to_a_budget(imported, budget, file, result, reading, value, u):
    imported(DCC_SAMPLES / file)
    found = budget(f"model: y = x\ninputs: {{x: {{{reading}, certificate: c.{result}}}}}")["y"]
    assert (found["value"], found["u"]) == (approx(value), approx(u))


@needs_dcc_samples
def test_it_says_what_it_left_out(imported):
    found = imported(DCC_SAMPLES / "dcc_gp_temperatur_resistance_v12.xml")
    assert (found["issuer"], found["calibrated"], found["valid_until"]) == (
        "Kalibrierfirma GmbH",
        "1957-08-13",
        "1959-10-22",
    )
    assert "left out 'R0': it has no uncertainty" in found["said"]


@pytest.mark.parametrize(("uncertainty", "keys"), [
    (f"<expandedUnc>{EXPANDED.format('3.2E-8')}</expandedUnc>", {"expanded": "3.2e-8 kg", "k": "2"}),
    ("<measurementUncertaintyUnivariate><expandedMU><valueExpandedMU>0.003</valueExpandedMU><coverageFactor>2.1"
     "</coverageFactor></expandedMU></measurementUncertaintyUnivariate>", {"expanded": "0.003 kg", "k": "2.1"}),
    ("<measurementUncertaintyUnivariate><standardMU><valueStandardMU>0.001</valueStandardMU></standardMU>"
     "</measurementUncertaintyUnivariate>", {"standard": "0.001 kg"}),
    ("<coverageInterval><standardUnc>0.002</standardUnc></coverageInterval>", {"standard": "0.002 kg"}),
])  # fmt: skip
def test_forms_of_uncertainty(imported, uncertainty, keys):
    mass = real("1.500", r"\KiloGram").replace("</real>", uncertainty + "</real>")
    data = quantity(real(1.5, r"\kilogram"), "nominalValue") + quantity(mass, "measuredValue", "Mass")
    result = imported(dcc(data, "2.4.0"))["results"]["mass"]
    assert result == {"description": "R; Mass, at 1.5 kg", "value": "1.500 kg"} | keys


def test_a_list_of_reals_with_one_uncertainty(imported):
    reals = "<real><value>1</value></real><real><value>2</value></real>"
    common = (
        rf"<listUnit>\volt</listUnit><listUnivariateUnc><expandedUnc>{EXPANDED.format(0.1)}</expandedUnc>"
    )
    data = quantity(f"<list><realList>{common}</listUnivariateUnc>{reals}</realList></list>", name="U")
    results = imported(dcc(data))["results"]
    assert [(r["value"], r["expanded"]) for r in results.values()] == [("1 V", "0.1 V"), ("2 V", "0.1 V")]


def test_a_list_for_each_row(imported):
    rows = "".join(
        f"<list>{quantity(real(x, unit), 'measuredValue')}{quantity(real(e, unit, 0.5), 'measurementError')}</list>"
        for x, e, unit in ((100, 1, r"\milli\volt"), (10, -0.2, r"\volt"))
    )
    assert imported(dcc(rows))["results"]["error"]["points"] == [
        {"at": "100 mV", "error": "1 mV", "expanded": "0.5 mV"},
        {"at": "10 V", "error": "-0.2 V", "expanded": "0.5 V"},
    ]


def columns(*more):
    reference = quantity(listing("10 20", r"\metre"), "referenceValue")
    return f"<list>{reference}{''.join(more)}</list>"


def test_the_numbers_decide_the_sign(imported):
    reading = quantity(listing("10.1 20.3", r"\metre"), "measuredValue")
    found = imported(dcc(columns(reading, quantity(listing("-0.1 -0.3", r"\metre", 0.1), name="Deviation"))))
    assert found["results"]["correction"]["points"][1]["correction"] == "-0.3 m"
    assert "as its numbers show" in found["said"]


def test_without_an_error_the_table_gives_the_true_value_at_each_reading(imported):
    found = imported(dcc(columns(quantity(listing("10.1 20.3", r"\metre", "0.1 0.2"), "measuredValue"))))
    assert found["results"]["r"]["points"][1] == {"at": "20.3 m", "value": "20 m", "expanded": "0.2 m"}


@pytest.mark.parametrize(("other", "value", "expanded"), [
    (real("20.01", r"\degreeCelsius"), "20.01 °C", "0.02 °C"),
    (real("20", r"\degreecelsius"), "293.16 K", "0.02 K"),  # it has lost a digit
    (real("293.16", r"\degreecelsius"), "293.16 K", "0.02 K"),  # it disagrees
    (real("1", "|furlongs_per_fortnite"), "293.16 K", "0.02 K"),
])  # fmt: skip
def test_hybrids(imported, other, value, expanded):
    hybrid = "<hybrid>" + real("293.16", r"\kelvin", 0.02) + other + "</hybrid>"
    result = imported(dcc(quantity(hybrid, name="t")))["results"]["t"]
    assert (result["value"], result["expanded"]) == (value, expanded)


def test_what_cannot_be_held_is_named(imported):
    data = columns(quantity(listing("NaN 0.3", r"\metre", 0.1), "measurementError"))
    found = imported(
        dcc(data + quantity(real(1, r"\blorp", 1), name="Odd") + quantity("<complex/>", name="Z"))
    )
    assert len(found["results"]["error"]["points"]) == 1
    assert all(words in found["said"] for words in ("point 1", "'Odd'", "'Z'"))


def test_text_stays_text(imported):
    assert imported(dcc("", number="0123: #&amp;x {a}").encode("utf-16"))["number"] == "0123: #&x {a}"


@pytest.mark.parametrize(("source", "words"), [
    ('<!DOCTYPE a [<!ENTITY e "x">]>' + dcc("", number="&e;"), "document type"),
    (('<!DOCTYPE a SYSTEM "a.dtd">' + dcc("")).encode("utf-16"), "document type"),
    (dcc("")[:-9], "c.xml:2: The file is not well-formed"),
    ("", "not well-formed"),
    ("<html/>", "not a Digital"),
    ("<a>" * 700_000, "past the limit"),
    (dcc(quantity(real("1,5", r"\metre", 1))), "c.xml:2: '1,5' is not a number"),
    (dcc(quantity(listing("1 2 3", r"\metre", "1 2"))), "3 values and 2 uncertainties"),
    (dcc(quantity(real(1, r"\metre", -1))), "negative"),
    (dcc(quantity(real(1, r"\metre", 1))).replace(">2<", ">NaN<"), "coverage factor"),
], ids=range(10))  # fmt: skip
def test_refusals_write_nothing(imported, project, source, words):
    with pytest.raises(uncdoc.ProjectError, match=words):
        imported(source)
    assert [path.name for path in project({}).iterdir()] == ["project.yaml"]


@pytest.mark.parametrize("existing", ["certificates/C.yml", "data/c.xml"])
def test_nothing_is_overwritten(imported, project, existing):
    root = project({existing: "number: mine"})
    with pytest.raises(uncdoc.ProjectError, match="is kept"):
        imported(dcc(""))
    assert (root / existing).read_text() == "number: mine"


@pytest.mark.parametrize(("dsi", "unit"), [
    (r"\metre\tothe{3}\hour\tothe{-1}", "m^3/h"),
    (r"\KILO\Metre\per\Hour", "km/h"),
    (r"\kilogram\metre\tothe{-1}\second\tothe{-2}", "Pa"),
    (r"\milli\metre\tothe{2}", "mm^2"),
    (r"\volt\hertz\tothe{-0.5}", "V/Hz^0.5"),
    (r"\micro\mole\mole\tothe{-1}", "µmol/mol"),
    (r"\one", "1"),
])  # fmt: skip
def test_units(dsi, unit):
    assert from_dsi(dsi).text == unit
    assert from_dsi(to_dsi(parse_unit(unit))).text == unit


@pytest.mark.parametrize(
    "dsi", [r"\femto\tonne", r"\centi\day", r"\joule\per\kilogram\kelvin", "m", "", r"\kilo"]
)
def test_units_that_would_be_misread(dsi):
    with pytest.raises(Invalid):
        from_dsi(dsi)


def table(*columns):
    return dcc(f"<list>{''.join(columns)}</list>")


def test_each_error_goes_with_its_own_indication(imported):
    found = imported(table(
        quantity(listing("10 20", r"\kelvin"), "referenceValue"),
        quantity(listing("10.4 20.6", r"\kelvin"), "measuredValue"),
        quantity(listing("9.9 19.8", r"\kelvin"), "measuredValue"),
        quantity(listing("-0.1 -0.2", r"\kelvin", "0.02"), "measurementError"),
    ))  # fmt: skip
    assert found["results"]["error"]["points"][1] == {"at": "19.8 K", "error": "-0.2 K", "expanded": "0.02 K"}


@pytest.mark.parametrize("unit", [r"\kelvin", r"\percent"])
def test_a_share_of_something_else_is_left_out(imported, unit):
    found = imported(table(
        quantity(listing("10 20", unit), "referenceValue"),
        quantity(listing("10.10 20.30", unit), "measuredValue"),
        quantity(listing("0.10 0.30" if "kelvin" in unit else "1.0 1.5", r"\percent", "0.05"), "measurementError"),
        quantity(listing("1 2", r"\metre", "0.1"), name="Length"),
    ))  # fmt: skip
    assert "error" not in found["results"]
    assert "not of the reading" in found["said"]


def errors(values, name=""):
    return quantity(listing(values, r"\metre", "0.01"), "measurementError", name)


def test_results_as_found_inside_a_condition(imported):
    condition = (
        f"<influenceCondition><status>beforeAdjustment</status><data>{columns(errors('0.5 0.6'))}</data>"
    )
    conditions = f"<influenceConditions>{condition}</influenceCondition></influenceConditions><results>"
    results = imported(dcc(columns(errors("0.1 0.2"))).replace("<results>", conditions))["results"]
    assert results["error"]["points"][0]["error"] == "0.1 m"
    assert results[results["error"]["before_adjustment"]]["points"][0]["error"] == "0.5 m"


def test_as_found_and_as_left_are_linked(imported):
    results = imported(dcc(columns(errors("0.5 0.6", "As found"), errors("0.1 0.2", "As left"))))["results"]
    assert results["error"]["points"][0]["error"] == "0.1 m"
    assert results[results["error"]["before_adjustment"]]["points"][0]["error"] == "0.5 m"


NOMINAL = quantity(listing("10 50", r"\metre"), "nominalValue")


@pytest.mark.parametrize(("more", "options", "length"), [
    (errors("0.1 0.3", "Deviation of the gauge block from the nominal length"), {}, 50.3),
    (errors("-0.1 -0.3") + quantity(listing("10.1 50.3", r"\metre"), "measuredValue", "Gauge block"), {}, 50.3),
    (errors("0.1 0.3", "Error of indication"), {}, 49.7),
    (errors("0.1 0.3"), {"deviation": "actual-minus-nominal"}, 50.3),
    (errors("0.1 0.3"), {"deviation": "nominal-minus-actual"}, 49.7),
], ids=range(5))  # fmt: skip
def test_the_sign_of_a_deviation_from_a_nominal_value(imported, budget, more, options, length):
    (name,) = imported(table(NOMINAL, more), **options)["results"]
    found = budget(f"model: y = x\ninputs: {{x: {{value: 50 m, certificate: c.{name}}}}}")["y"]
    assert found["value"] == approx(length)


def test_a_sign_that_the_file_leaves_open_is_asked_for(imported):
    found = imported(table(NOMINAL, errors("0.1 0.3")))
    assert "results" not in found and "--deviation actual-minus-nominal" in found["said"]


def places(results):
    return {name: [point["at"] for point in result["points"]] for name, result in results.items()}


@pytest.mark.parametrize(("lengths", "frequencies", "expected"), [
    ("10.02 10.01 9.99 10.0", "50 100 200 400", {"error": ["50 Hz", "100 Hz", "200 Hz", "400 Hz"]}),
    ("1 2 1.01 2.01", "50 50 400 400",
     {"error-at-f-50-hz": ["1 m", "2 m"], "error-at-f-400-hz": ["1.01 m", "2.01 m"]}),
    ("1 2 3 4", "50 100 200 400",
     {"error": ["1 m", "2 m", "3 m", "4 m"], "error-by-f": ["50 Hz", "100 Hz", "200 Hz", "400 Hz"]}),
    ("1 2 3 4", "50 50.1 50 49.9", {"error": ["1 m", "2 m", "3 m", "4 m"]}),
])  # fmt: skip
def test_every_column_that_tells_points_apart_is_kept(imported, lengths, frequencies, expected):
    reading = quantity(listing(lengths, r"\metre"), "measuredValue")
    condition = quantity(listing(frequencies, r"\hertz"), name="f")
    assert places(imported(table(condition, reading, errors("0.1 0.2 0.3 0.4")))["results"]) == expected


@pytest.mark.parametrize(("written", "unit"), [
    ("gram", "g"), ("/gram", "g"), ("/Joule", "J"), ("kN", "kN"), ("/kilo/newton", "kN"), (r"\millimetre", "mm"),
    ("metre/second", "m/s"), ("°C", "°C"),
])  # fmt: skip
def test_units_that_are_not_dsi_are_read_with_a_remark(imported, written, unit):
    found = imported(dcc(quantity(real(2, written, 1), name="x")))
    assert found["results"]["x"]["value"] == f"2 {unit}"
    assert "is not valid D-SI" in found["said"]


def test_an_empty_date_is_named_and_passed_over(imported):
    found = imported(dcc("").replace("2026-01-05+01:00", ""))
    assert "calibrated" not in found and "endPerformanceDate is empty" in found["said"]
