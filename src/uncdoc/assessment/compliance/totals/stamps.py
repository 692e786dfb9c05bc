"""A historian's time stamps, rewritten as ISO 8601: a stated format, zone names, and years of two digits."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta, timezone
from itertools import pairwise
from statistics import median_low
from zoneinfo import ZoneInfo

from uncdoc.errors import Invalid, Problem, quoted
from uncdoc.project.dates import parse_date
from uncdoc.project.tables import Column
from uncdoc.project.tables.grid import Cell

_FIELDS = {
    **{"YYYY": "%Y", "yyyy": "%Y", "YY": "%y", "yy": "%y", "MMMM": "%B", "MMM": "%b", "MM": "%m"},
    **{"DD": "%d", "dd": "%d", "HH": "%H", "hh": "%H", "mm": "%M", "ss": "%S"},
}
# Hours east of Greenwich. Other names, such as CST, stand for several zones and need 'time_zone'.
_ZONE_NAMES = {"WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3}
_NAMED_ZONE = re.compile(r"(.*:\d\d(?:[.,]\d+)?(?: ?[AP]M)?) ?\(?([A-Za-z]{2,4}[Tt])\)?")
_SHORT_DATE = re.compile(r"(\d\d?)[-/. ](\d\d?|[A-Za-z]{3,9})[-/. ](\d\d)(?=$|[ T,])")
_ORDERS = ("dmy", "mdy", "ymd")


def time_pattern(text: str) -> str:
    """`DD.MM.YYYY hh:mm` as strptime writes it, which is taken too."""
    pattern = text if "%" in text else re.sub("|".join(_FIELDS), lambda field: _FIELDS[field[0]], text)
    pattern = pattern.removesuffix("%Z").strip()
    fields = re.findall("%(.)", pattern)
    is_whole = all(set(fields) & set(kind) for kind in ("Yy", "mbB", "d"))
    if not is_whole or len(set(fields)) < len(fields) or not set(fields) <= set("YymbBdHIpMSfzaA"):
        raise Invalid(
            f"The format {quoted(text)} does not give year, month and day once each.",
            "Write it like DD.MM.YYYY hh:mm:ss, with MM for the month and mm for the minute.",
        )
    return pattern


def read_times(
    column: Column, pattern: str, zone: ZoneInfo | None
) -> tuple[list[datetime | None], list[Problem]]:
    """The time in each cell, and the problems. An empty cell is None, and so is one that cannot be read."""
    offsets = _zone_names(zone)
    texts = list(column.texts)
    zones = {}
    for row, text in enumerate(texts):
        match = _NAMED_ZONE.fullmatch(text)
        if match and match[2].upper() in offsets:
            texts[row] = match[1]
            zones[row] = timezone(offsets[match[2].upper()])
    problems = []
    for row, text in enumerate(texts):
        if pattern and text and not isinstance(text, Cell):
            texts[row] = _by_pattern(text, pattern)
            if not texts[row]:
                cause = f"{quoted(text)} does not follow 'time_format'."
                problems.append(column.problem(row, cause, "Correct the cell or the format."))
    times, unread = replace(column, texts=tuple(_with_whole_years(texts))).times()
    for problem in unread:
        problems.append(replace(problem, remedy=f"{problem.remedy} Or give the total a 'time_format'."))
    for row, time in enumerate(times):
        if time and row in zones:
            times[row] = time.replace(tzinfo=zones[row])
        elif time and zones and not zone:
            times[row] = None
            problems.append(column.problem(row, "it has no zone, unlike others.", "Give 'time_zone'."))
    return times, problems


def _zone_names(zone: ZoneInfo | None) -> dict[str, timedelta]:
    names = {name: timedelta(hours=hours) for name, hours in _ZONE_NAMES.items()}
    for month in (1, 7) if zone else ():
        moment = datetime(2025, month, 15, tzinfo=zone)
        names[moment.tzname() or ""] = moment.utcoffset() or timedelta()
    names.pop("GMT", None)
    if "BST" in names:
        names["GMT"] = timedelta()
    return names


def _by_pattern(text: str, pattern: str) -> str:
    """The text as an ISO time, or nothing where it does not follow the pattern. 24:00 is the end of its day."""
    midnight, ends_day = re.subn(r"(?<=[ T])24(?=(:00){0,2}$)", "00", text)
    for candidate, days in ((text, 0), (midnight, ends_day)):
        with suppress(ValueError, OverflowError):
            return (datetime.strptime(candidate, pattern) + timedelta(days=days)).isoformat(" ")
    return ""


def _with_whole_years(texts: Sequence[str]) -> Sequence[str]:
    """01-Sep-26 as 2026-09-01, where just one order of the fields makes the days follow each other."""
    found = [_SHORT_DATE.match(text) for text in texts]
    written = {match.groups() for match in found if match}
    in_each_order = [_days(written, order) for order in _ORDERS]
    meanings = [days for days in in_each_order if days]
    if len(meanings) > 1:
        meanings = [days for days in meanings if _are_consecutive(sorted(set(days.values())))]
    if len(meanings) != 1:
        return texts
    whole = list(texts)
    for row, match in enumerate(found):
        if match:
            whole[row] = f"{meanings[0][match.groups()]}{texts[row][match.end() :]}"
    return whole


def _days(written: set[tuple[str, ...]], order: str) -> dict[tuple[str, ...], date]:
    """The day that each short date is with its fields in this order; nothing if any is then no day."""
    days = {}
    for fields in written:
        day, month, year = (fields[order.index(part)] for part in "dmy")
        if not (day.isdigit() and len(year) == 2):
            return {}
        century = "20" if year < "70" else "19"
        try:
            days[fields] = parse_date(f"{day}.{month}.{century}{year}")
        except Invalid:
            return {}
    return days


def _are_consecutive(days: list[date]) -> bool:
    return len(days) > 1 and median_low((b - a).days for a, b in pairwise(days)) == 1
