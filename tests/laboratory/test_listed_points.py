"""The runs near a listed point form one point."""

import pytest
from laboratories import job

import uncdoc

HEADINGS = "Reference (bar),Reading (bar)"


@pytest.fixture
def measured(lab):
    """A job's points, and the messages of its findings by code. The errors are 0 and 0.01 bar by turns."""

    def evaluate(references, points, runs="", column="", cells=()):
        rows = [f"{x},{x + 0.01 * (index % 2):.3f}" for index, x in enumerate(references)]
        lines = [HEADINGS, *rows]
        if column:
            lines = [f"{line},{cell}" for line, cell in zip(lines, (column, *cells), strict=True)]
        files = job("J", "Customer", more=f"points: [{points}]\n", sheet="\n".join(lines))
        files["jobs/J/job.yaml"] = files["jobs/J/job.yaml"].replace("sheet.csv", f"sheet.csv, {runs}")
        results = uncdoc.evaluate(lab(files) / "jobs/J").to_dict()
        findings = {finding["code"]: finding["message"] for finding in results["findings"]}
        return results["calibration"]["points"], findings

    return evaluate


def counts(points):
    return [len(point["runs"]) for point in points]


def test_a_reference_that_does_not_repeat_exactly(measured):
    (point,), findings = measured([20.0, 20.0, 20.01, 20.01], "20 bar")
    assert point["at"] == pytest.approx(20.005)
    assert point["value"] == pytest.approx(0.005)
    assert point["s"] == pytest.approx(0.01 / 3**0.5)
    assert not findings


def test_two_listed_points_close_together_stay_apart(measured):
    points, findings = measured([20.0, 20.001, 20.02, 20.021], "20 bar, 20.02 bar")
    assert counts(points) == [2, 2]
    assert not findings


def test_an_extra_point_outside_the_allowance_is_its_own(measured):
    points, findings = measured([20.0, 20.01, 30, 30, 40, 39.98], "20 bar, 40 bar")
    assert counts(points) == [2, 2, 2]
    assert not findings


def test_an_extra_point_inside_the_allowance_is_queried(measured):
    points, findings = measured([20, 20, 22, 22, 40, 40], "20 bar, 40 bar")
    assert counts(points) == [4, 2]
    assert "span 2 bar" in findings["point-scattered"]


def test_within_takes_the_place_of_the_list(measured):
    points, findings = measured([20, 20, 22, 22, 40, 40], "20 bar, 40 bar", "within: 0.5 bar")
    assert counts(points) == [2, 2, 2]
    assert not findings


def test_a_within_that_splits_repeats_is_queried(measured):
    points, findings = measured([20, 20, 20.01, 20.01], "20 bar", "within: 0.005 bar")
    assert counts(points) == [2, 2]
    assert "points-close" in findings


def test_stages_stay_apart_under_one_name(measured):
    stages = ["before", "before", "after", "after"]
    points, findings = measured([20.0, 20.01, 19.99, 20.02], "20 bar", "stage: Stage", "Stage", stages)
    assert [(point["point"], point["stage"]) for point in points] == [("1", "before"), ("1", "after")]
    assert "point-not-repeated" not in findings


def test_named_points_keep_rising_and_falling_apart(measured):
    names = ["up", "up", "down", "down"]
    points, findings = measured([20.0, 20.01, 20.0, 20.01], "20 bar, 20 bar", "point: Way", "Way", names)
    assert counts(points) == [2, 2]
    assert not findings


def test_two_clusters_of_runs_at_one_listed_point_are_queried(measured):
    points, findings = measured([99, 99.01, 100, 100.01, 20, 20.01], "20 bar, 100 bar")
    assert counts(points) == [4, 2]
    assert "span 1.01 bar" in findings["point-scattered"]


def test_runs_that_scatter_evenly_are_not(measured):
    _, findings = measured([99.6, 99.9, 100.1, 100.4, 20, 20.01], "20 bar, 100 bar")
    assert "point-scattered" not in findings


def test_a_point_that_is_listed_twice_is_queried(measured):
    _, findings = measured([20, 20.01, 40, 40, 20, 20.01], "20 bar, 40 bar, 20 bar")
    assert "20 bar more than once" in findings["point-scattered"]


def test_runs_far_from_their_listed_point_are_queried(measured):
    _, findings = measured([20, 20, 91, 91], "20 bar, 100 bar")
    assert "has 100 bar, and the nearest runs were made at 91 bar" in findings["point-missing"]


def test_a_low_point_is_judged_by_its_own_value(measured):
    _, findings = measured([4, 4, 100, 100], "1 bar, 100 bar")
    assert "has 1 bar, and the nearest runs were made at 4 bar" in findings["point-missing"]


def test_two_of_three_runs_that_lie_close_by_chance_are_no_cluster(measured):
    _, findings = measured([49.56, 49.61, 50.02, 100, 100.1], "50 bar, 100 bar")
    assert "point-scattered" not in findings
