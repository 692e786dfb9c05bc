"""Dates and times as people type them. Day and month are never guessed."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, timezone

from uncdoc.errors import Invalid, quoted

_MONTH_NAMES = (
    "january januar",
    "february februar",
    "march mars",
    "april",
    "may mai",
    "june juni",
    "july juli",
    "august",
    "september sept",
    "october oktober",
    "november",
    "december desember",
)


def _month_numbers() -> dict[str, int]:
    """By each month's English and Norwegian names, and their first three letters."""
    numbers = {}
    for number, names in enumerate(_MONTH_NAMES, 1):
        for name in names.split():
            numbers[name] = numbers[name[:3]] = number
    return numbers


_MONTHS = _month_numbers()
_FORMS = [
    re.compile(form, re.ASCII)
    for form in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
        r"(?P<y>(?:19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d)",
        r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4})",
        r"(?P<d>\d\d?)(?:\.|st|nd|rd|th)?[- ]?(?P<m>[a-z]+)[.,]?[- ]?(?P<y>\d{4})",
        r"(?P<m>[a-z]+)\.? (?P<d>\d\d?)(?:st|nd|rd|th)?,? (?P<y>\d{4})",
    )
]
_EITHER_WAY = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4})", re.ASCII)
_TIME = re.compile(
    r"""(?P<day>.{6,30}?) (?:t|,?\ (?:kl\.?\ )?)
    (?P<hour>\d\d?) [:.] (?P<minute>\d\d) (?: [:.] (?P<second>\d\d) (?P<fraction>[.,]\d{1,9})? )?
    \ ?(?P<half>am|pm)?
    \ ?(?P<utc>z|utc|gmt)? (?: (?P<sign>[-+]) (?P<hours>[01]?\d) (?: :?(?P<minutes>[0-5]\d) )? )?""",
    re.VERBOSE | re.ASCII,
)
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?(Z|[-+]\d\d:\d\d)?")
_LIKE_DATE = "Write it like 2026-03-01."


def _plain(text: str) -> str:
    return " ".join(re.sub("[−–‐‑]", "-", text).lower().split())


def parse_date(text: str) -> date:
    """A date in any of the usual forms. One in which day and month could change places is refused."""
    plain = _plain(text)
    # A spreadsheet writes a day as its midnight.
    plain = re.sub(r"[t ]00:00(:00)?$", "", plain)
    try:
        return date(*_year_month_day(plain, text))
    except Invalid:
        raise
    except ValueError:
        raise Invalid(f"{quoted(text)} is not a day in the calendar.", _LIKE_DATE) from None


def _year_month_day(plain: str, text: str) -> tuple[int, int, int]:
    for form in _FORMS:
        match = form.fullmatch(plain)
        if match and (match["m"].isdigit() or match["m"] in _MONTHS):
            return int(match["y"]), _MONTHS.get(match["m"]) or int(match["m"]), int(match["d"])
    if match := _EITHER_WAY.fullmatch(plain):
        first, second, year = map(int, match.groups())
        if first == second or max(first, second) > 12:
            return year, min(first, second), max(first, second)
        raise Invalid(
            f"{quoted(text)} is ambiguous: the day or the month may come first.",
            f"Write {year}-{second:02}-{first:02} or {year}-{first:02}-{second:02}.",
        )
    raise Invalid(f"{quoted(text)} is not a date that can be read one way only.", _LIKE_DATE)


def in_one_order(texts: Sequence[str]) -> Sequence[str]:
    """A column's dates with 03/05/2016 as 2016-05-03, where others (19/05/2016) prove the order."""
    found = [_EITHER_WAY.match(text) for text in texts]
    day_groups: set[int] = set()  # which of the first two numbers is seen to be too large for a month
    for match in found:
        for group in (1, 2):
            if match and int(match[group]) > 12:
                day_groups.add(group)
    if len(day_groups) != 1:
        return texts
    day = day_groups.pop()
    month = 3 - day  # the other of the first two groups
    ordered = []
    for text, match in zip(texts, found, strict=True):
        if match:
            ordered.append(f"{match[3]}-{match[month]:0>2}-{match[day]:0>2}{text[match.end() :]}")
        else:
            ordered.append(text)
    return ordered


def parse_time(text: str) -> datetime:
    """A day with its time of day, midnight if none is given. It has a zone only where the text has."""
    if _ISO_TIME.fullmatch(text):  # the quick way, for logs
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    match = _TIME.fullmatch(_plain(text))
    day = parse_date(match["day"] if match else text)
    midnight = datetime(day.year, day.month, day.day)
    if not match:
        return midnight
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    seconds = second + float((match["fraction"] or "0").replace(",", "."))
    past_the_day = hour * 3600 + minute * 60 + seconds > 86_400 or day == date.max
    if minute > 59 or second > 59 or past_the_day or (match["half"] and not 1 <= hour <= 12):
        raise Invalid(f"{quoted(text)} is not a time of day.", "Write it like 2026-03-01 14:00.")
    if match["half"] == "am":
        hour = hour % 12
    elif match["half"] == "pm":
        hour = hour % 12 + 12
    return midnight.replace(tzinfo=_zone(match)) + timedelta(hours=hour, minutes=minute, seconds=seconds)


def _zone(match: re.Match[str]) -> timezone | None:
    if not (match["utc"] or match["sign"]):
        return None
    offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    return timezone(-offset if match["sign"] == "-" else offset)
