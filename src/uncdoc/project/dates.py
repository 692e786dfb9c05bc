"""Dates as people type them. Day and month are never guessed."""

import re
from datetime import date

from uncdoc.errors import Invalid, quoted


def parse_date(text: str) -> date:
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text.strip()):
        year, month, day = map(int, match.groups())
    elif match := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})", text.strip()):
        day, month, year = map(int, match.groups())
    else:
        raise Invalid(
            f"{quoted(text)} is not a date that can be read one way only.", "Write it like 2026-03-01."
        )
    try:
        return date(year, month, day)
    except ValueError:
        raise Invalid(f"{quoted(text)} is not a day in the calendar.", "Write it like 2026-03-01.") from None
