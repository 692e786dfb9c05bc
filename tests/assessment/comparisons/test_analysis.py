"""Expected values are worked by hand."""

from math import sqrt

import pytest
from pytest import approx

from uncdoc.assessment.comparisons import compare
from uncdoc.errors import Invalid, Problems, ProjectError
from uncdoc.project.load import load_project

THREE = "lab,value,u\nNO,1,1\nNA,2,1\nC,4,2\n"
OUTLIER = "lab,value,u\nA,0,1\nB,1,1\nC,-1,1\nD,12,1\n"
LOOPS = "lab,loop,value,u,u_reference\nL,1,0,5,4\nL,2,10,5,4\nA,1,1,3,\nB,2,13,3,\n"


def figures(lab):
    return lab["d"], lab["U"]


def test_procedure_a(compared):
    found = compared(THREE)
    (point,) = found["points"]
    assert point["reference"] == approx({"value": 16 / 9, "u": 2 / 3})
    assert (point["at"], point["consistent"], point["excluded"], found["findings"]) == ({}, True, [], [])
    assert point["chi2"] == approx(17 / 9)
    assert figures(point["labs"]["NO"]) == approx((-7 / 9, 2 * sqrt(5) / 3))
    assert point["labs"]["NO"]["En"] == approx(-7 / 6 / sqrt(5))
    assert point["bilateral"][1] == {"between": ["NO", "C"], "d": -3, "U": approx(2 * sqrt(5))}


def test_nobody_is_excluded_unasked(compared):
    found = compared(OUTLIER)
    (point,) = found["points"]
    assert (point["reference"]["value"], point["chi2"]) == approx((3, 110))
    assert (point["consistent"], point["excluded"]) == (False, [])
    assert found["findings"] == ["comparison-inconsistent"]


@pytest.mark.parametrize("keys", ["exclusion: stepwise", "exclude: {lab: D, reason: A leak.}"])
def test_exclusion(compared, keys):
    found = compared(OUTLIER, keys)
    (point,) = found["points"]
    assert (point["excluded"], point["dof"], found["findings"]) == (["D"], 2, [])
    assert (point["chi2"], point["chi2_all"]) == approx((2, 110))
    assert figures(point["labs"]["D"]) == approx((12, 2 * sqrt(4 / 3)))
    assert figures(point["labs"]["B"]) == approx((1, 2 * sqrt(2 / 3)))
    assert point["labs"]["D"]["verdict"] == "discrepant"


def test_stepwise_exclusion_leaves_two(compared):
    (point,) = compared("lab,value,u\nA,0,1\nB,10,1\nC,30,1\n", "exclusion: stepwise")["points"]
    assert (point["excluded"], point["consistent"]) == (["C"], False)


@pytest.mark.parametrize("method", ["dersimonian-laird", "paule-mandel"])
def test_random_effects_with_equal_u_give_the_plain_mean(compared, method):
    found = compared(OUTLIER, f"method: {method}")
    (point,) = found["points"]
    assert point["tau"] ** 2 == approx(110 / 3 - 1)
    assert point["reference"] == approx({"value": 3, "u": sqrt(110 / 12)})
    assert figures(point["labs"]["D"]) == approx((9, 2 * sqrt(110 / 4)))
    assert (point["chi2"], point["consistent"], found["findings"]) == (approx(110), False, [])


def test_reference_laboratory(compared):
    (point,) = compared(THREE, "method: reference-laboratory\nreference: NO")["points"]
    assert point["reference"] == {"value": 1, "u": 1}
    assert figures(point["labs"]["C"]) == approx((3, 2 * sqrt(5)))
    assert (point["labs"]["NO"]["En"], point["labs"]["NO"]["verdict"]) == (None, "reference")


def test_an_en_of_exactly_one_is_consistent(compared):
    table = "lab,value,u\nR,0.1,0.03\nA,0.2,0.04\nB,0.2001,0.04\n"
    (point,) = compared(table, "method: reference-laboratory\nreference: R")["points"]
    assert [point["labs"][lab]["verdict"] for lab in "AB"] == ["consistent", "discrepant"]


def test_many_leading_digits(compared):
    (point,) = compared("lab,value,u\nA,10000000.000001,1e-6\nB,10000000.000003,1e-6\n")["points"]
    assert point["labs"]["B"]["En"] == approx(1 / sqrt(2), rel=2e-3)


def test_the_plus_sign_is_a_named_departure(compared):
    found = compared(THREE, "departures: plus-sign")
    assert found["points"][0]["labs"]["NO"]["U"] == approx(2 * sqrt(13) / 3)
    assert found["without_departures"][0]["labs"]["NO"]["U"] == approx(2 * sqrt(5) / 3)


def test_linked_loops(compared):
    # The sum and the difference of the loops separate: L gives them with variances 82 and 18, A and B with 18.
    (point,) = compared(LOOPS, "links: {L: 1}")["points"]
    total, difference, variance = (10 * 18 + 14 * 82) / 100, 11, (82 * 18 / 100 + 9) / 4
    assert point["loops"]["2"]["reference"] == approx(
        {"value": (total + difference) / 2, "u": sqrt(variance)}
    )
    assert figures(point["labs"]["A"]) == approx((1 - (total - difference) / 2, 2 * sqrt(9 - variance)))
    assert (point["chi2"], point["dof"]) == approx((16 / 100 + 4 / 36, 2))
    assert (point["links"][0]["value"], point["links"][0]["u"]) == approx((10, sqrt(18)))
    assert point["bilateral"][-1] == {"between": ["A", "B"], "d": approx(-2), "U": approx(12)}


def test_a_chain_of_loops_and_a_reference_laboratory_at_its_end(compared):
    table = "lab,loop,value,u\nR,a,0,1\nL,a,1,1\nL,b,11,1\nM,b,12,1\nM,c,32,1\nZ,c,35,1\n"
    keys = "links: {L: 0, M: 0.5}\nmethod: reference-laboratory\nreference: R"
    (point,) = compared(table, keys)["points"]
    assert figures(point["labs"]["Z"]) == approx((5, 2 * sqrt(1 + 1 + 2 + 1)))
    assert figures(point["labs"]["L"]) == approx((1, 2 * sqrt(2)))


def test_loops_without_a_link_are_not_pooled(compared):
    found = compared("lab,loop,value,u\nA,1,0,1\nB,1,2,1\nC,2,10,1\nD,2,12,1\n")
    assert [(p["at"], p["reference"]["value"]) for p in found["points"]] == [
        ({"loop": "1"}, 1),
        ({"loop": "2"}, 11),
    ]
    assert found["findings"] == ["comparison-unlinked"]


@pytest.mark.parametrize(
    ("repeats", "keys", "stability"),
    [
        ("A,3,,stability\n", "", ""),
        ("A,-1,,stability\nA,2,,stability\n", "", ""),
        ("", "stability: data/s.csv", "value\n5\n2\n"),
        ("", "stability: data/s.csv", "change (ppm)\n-30000\n"),
    ],
)
def test_stability(compared, repeats, keys, stability):
    table = "lab,value,u,role\nA,0,0.5,\nB,1,1,\nC,40,0.5,\n" + repeats
    (point,) = compared(table, keys + "\nexclude: {lab: C, reason: Late.}", s=stability)["points"]
    assert point["stability"]["u"] == approx(sqrt(3))
    assert point["reference"]["u"] ** -2 == approx(1 / 3.25 + 1 / 4)
    assert [lab["verdict"] for lab in point["labs"].values()] == ["inconclusive", "consistent", "discrepant"]


def test_a_point_without_stability_is_a_finding(compared):
    table = "lab,q,value,u\nA,1,0,1\nB,1,1,1\nA,2,0,1\nB,2,1,1\n"
    found = compared(table, "points: q\nstability: data/s.csv", s="q,change\n1,0.1\n")
    assert found["findings"] == ["comparison-stability-missing"]


def test_many_failing_points_are_one_finding(compared):
    table = "lab,q,value,u\n" + "".join(f"A,{q},0,1\nB,{q},9,1\n" for q in range(30))
    assert compared(table, "points: q")["findings"] == ["comparison-inconsistent"]


def test_pairs_are_not_computed_for_very_many_laboratories(compared):
    (point,) = compared("lab,value,u\n" + "".join(f"L{n},{n % 2},1\n" for n in range(400)))["points"]
    assert (point["bilateral"], point["reference"]) == (None, approx({"value": 0.5, "u": 0.05}))


def test_one_laboratorys_results_for_a_cmc(project):
    files = {
        "comparisons/key.yaml": "results: data/r.csv\npoints: q\nwithdrawn: {lab: W, reason: Late.}",
        "comparisons/bad.yaml": "results: data/none.csv",
        "data/r.csv": "lab,q (kg/h),value (%),u\nNMI,5,1,1\nB,5,3,1\nB,6,3,1\nC,6,3,1\n",
    }
    comparisons = compare(load_project(project(files), Problems()), Problems())
    (result,) = comparisons.results_of("key", "NMI")
    assert (result.at, result.value, result.u, result.d, result.U) == ({"q": 5}, 1, 1, -1, approx(sqrt(2)))
    assert (comparisons.get("key").unit.text, comparisons.get("key").point_units["q"].text) == ("%", "kg/h")
    for name, lab, words in [
        ("kay", "B", "mean 'key'"),
        ("key", "nmi", "mean 'NMI'"),
        ("key", "W", "withdrew"),
    ]:
        with pytest.raises(Invalid, match=words):
            comparisons.results_of(name, lab)
    with pytest.raises(ProjectError) as caught:
        comparisons.results_of("bad", "B")
    assert not caught.value.problems
