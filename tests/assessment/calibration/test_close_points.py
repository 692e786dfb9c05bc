"""Without listed points, runs that differ slightly stay apart, and are queried."""

import pytest

SPLIT = "x (mm),r (mm)\n10.10,10\n10.12,10\n10.17,10.01\n10.19,10.01\n"


def test_close_points_keep_their_results_and_get_both_meanings(calibrated):
    found = calibrated(SPLIT)
    assert [point["value"] for point in found["points"]] == pytest.approx([0.11, 0.17])
    message = found["findings"]["points-close"]
    assert "0.110 mm and 0.170 mm" in message
    assert "would give 0.140 mm" in message
    assert "'within'" in message


@pytest.mark.parametrize(("within", "count"), [("0 mm", 2), ("0.1 mm", 1)])
def test_within_settles_it(calibrated, within, count):
    found = calibrated(SPLIT, runs={"within": within})
    assert len(found["points"]) == count
    assert "points-close" not in found["findings"]


@pytest.mark.parametrize(
    ("references", "is_queried"),
    [((0, 0.01, 50), True), ((100, 100.5, 200), True), ((1, 10, 1000), False), ((300, 302, 304), False)],
)
def test_what_is_suspiciously_close(calibrated, references, is_queried):
    rows = "".join(f"{r + 0.1},{r}\n{r + 0.12},{r}\n" for r in references)
    assert ("points-close" in calibrated("x (mm),r (mm)\n" + rows)["findings"]) == is_queried


def test_a_borrowed_repeatability_of_zero_is_named(calibrated):
    message = calibrated("x (mm),r (mm)\n10.1,10\n10.1,10\n20.2,20\n")["findings"]["single-run"]
    assert "taken as zero" in message
    assert "'within'" in message
