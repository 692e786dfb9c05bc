from datetime import UTC, date, datetime

import pytest

from uncdoc.errors import Invalid
from uncdoc.project.dates import parse_date, parse_time


@pytest.mark.parametrize(
    "text",
    [
        "2016-05-19",
        "19.05.2016",
        "19.5.2016",
        "19/05/2016",
        "5/19/2016",
        "19. mai 2016",
        "May 19, 2016",
        "20160519",
    ],
)
def test_dates_with_one_reading(text):
    assert parse_date(text) == date(2016, 5, 19)


@pytest.mark.parametrize(
    "text", ["03/05/2016", "03-05-2016", "19.05.16", "2016-02-30", "05.19.2016", "42522", ""]
)
def test_dates_are_never_guessed(text):
    with pytest.raises(Invalid):
        parse_date(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2016-05-19T14:00:00", datetime(2016, 5, 19, 14)),
        ("19.05.2016 14:00", datetime(2016, 5, 19, 14)),
        ("19.05.2016 kl. 14.30", datetime(2016, 5, 19, 14, 30)),
        ("5/19/2016 12:05 AM", datetime(2016, 5, 19, 0, 5)),
        ("2016-05-19 24:00", datetime(2016, 5, 20)),
        ("2016-05-19", datetime(2016, 5, 19)),
        ("19.05.2016", datetime(2016, 5, 19)),
        ("2016-05-19 14:00:01.5+0200", datetime(2016, 5, 19, 12, 0, 1, 500_000, UTC)),
        ("19.05.2016 14:00 UTC", datetime(2016, 5, 19, 14, tzinfo=UTC)),
    ],
)
def test_times(text, expected):
    assert parse_time(text) == expected


@pytest.mark.parametrize("text", ["2016-05-19 25:00", "03/05/2016 14:00", "14:00", "2016-05-19 14:00 CET"])
def test_times_that_are_refused(text):
    with pytest.raises(Invalid):
        parse_time(text)
