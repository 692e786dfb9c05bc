"""The clock that operating data were logged by.

An *instant* is a time in UTC, and a *reading* is what the clock showed. Both are in seconds since 1970.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.expression.tree import Array

_EPOCH = datetime(1970, 1, 1)
_HOUR = timedelta(hours=1)


def slack_of(interval: float) -> float:
    """How far loggers' stamps may wander, in seconds."""
    return min(interval / 100, 60.0)


def _is_among(times: Array, stamps: Array, slack: float) -> Array:
    found: Array = np.searchsorted(stamps, times + slack, "right") > np.searchsorted(stamps, times - slack)
    return found


def find_zone(name: str) -> ZoneInfo:
    """The time zone with a name such as Europe/Oslo."""
    # Other names in the system's folder, such as localtime, would differ between machines.
    if "/" in name or name in ("UTC", "CET"):
        try:
            return ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            pass
    known = sorted(zone for zone in available_timezones() if "/" in zone)
    raise Invalid(f"{quoted(name)} is not a time zone.", nearest(name, known) + "Write it like Europe/Oslo.")


def _reading(time: datetime) -> float:
    return (time.replace(tzinfo=None) - _EPOCH).total_seconds()


def _offset(time: datetime) -> float:
    return (time.utcoffset() or timedelta()).total_seconds()


class Clock:
    """A zone's clock; without one, that of the offsets written in the file, if any."""

    def __init__(self, zone: ZoneInfo | None, times: Sequence[datetime]) -> None:
        self.zone = zone
        written = sorted((_reading(time) - _offset(time), _offset(time)) for time in times if time.tzinfo)
        self.instants, self.offsets = np.array(written or [(0.0, 0.0)]).T
        self.repeated: set[datetime] = set()
        self.counts = Counter(time for time in times if not time.tzinfo)

    def instant_of(self, time: datetime, ends_interval: bool) -> float:
        """The instant of a logged time.

        Call it in the file's order: a local time that comes twice is first summer and then winter time.
        """
        if not 1900 < time.year < 2200:
            raise Invalid(f"The year {time.year} is out of range.", "Check the date.")
        if time.tzinfo or not self.zone:
            return _reading(time) - _offset(time)
        before, after = (_offset(time.replace(tzinfo=self.zone, fold=fold)) for fold in (0, 1))
        if before < after and not (ends_interval and self._exists(time - timedelta(seconds=1))):
            raise Invalid(
                f"{time:%Y-%m-%d %H:%M} does not exist in {self.zone.key}: the clock was put forward.",
                "If the logger keeps one offset all year, write it after the times or remove 'time_zone'.",
            )
        if ends_interval and self._ends_summer_twice(time) and time not in self.repeated:
            self.repeated.add(time)
            return _reading(time) - _offset((time - _HOUR).replace(tzinfo=self.zone))
        again = before > after and time in self.repeated
        if before > after:
            self.repeated.add(time)
        return _reading(time) - (after if again else before)

    def _ends_summer_twice(self, time: datetime) -> bool:
        """Hours that are labelled by their end may run 02, 03, 03 when the clock is put back, and not 02, 02, 03."""
        is_twice = self.counts[time] == 2 and self.counts[time - _HOUR] == 1
        return is_twice and self._comes_twice(time - timedelta(seconds=1)) and not self._comes_twice(time)

    def _comes_twice(self, time: datetime) -> bool:
        return _offset(time.replace(tzinfo=self.zone)) > _offset(time.replace(tzinfo=self.zone, fold=1))

    def instant_at(self, time: datetime) -> float:
        """The instant of a time that is typed in the project."""
        if time.tzinfo:
            return _reading(time) - _offset(time)
        return float(self.instants_of(np.array([_reading(time)]))[0])

    def intervals(self, stamps: Array, interval: float, local: bool, at_end: bool) -> tuple[Array, Array]:
        """When each row starts and ends.

        Rows longer than an hour may follow the clock, and then are an hour off when it changes.
        """
        step = -interval if at_end else interval
        other = stamps + step
        if interval > _HOUR.total_seconds():
            by_clock = self.instants_of(self.readings(stamps) + step)
            if local and interval % 86_400 == 0:
                usual, unusual = by_clock, other
            else:
                usual, unusual = other, by_clock
            known = np.sort(stamps)
            slack = slack_of(interval)
            only_unusual_fits = _is_among(unusual, known, slack) & ~_is_among(usual, known, slack)
            other = np.where(only_unusual_fits, unusual, usual)
        return (other, stamps) if at_end else (stamps, other)

    def day(self, instant: float) -> date:
        """The date that the clock shows at an instant."""
        return date.fromisoformat(self.text(instant)[:10])

    def _exists(self, time: datetime) -> bool:
        return _offset(time.replace(tzinfo=self.zone)) >= _offset(time.replace(tzinfo=self.zone, fold=1))

    def readings(self, instants: Array) -> Array:
        """What the clock shows at these instants."""
        if not self.zone:
            return instants + self._written(self.instants, instants)
        epoch = _EPOCH.replace(tzinfo=UTC)
        return np.array(
            [_reading((epoch + timedelta(seconds=s)).astimezone(self.zone)) for s in instants.tolist()]
        )

    def instants_of(self, readings: Array) -> Array:
        """The instants at which the clock shows these readings."""
        if not self.zone:
            return readings - self._written(np.maximum.accumulate(self.instants + self.offsets), readings)
        epoch = _EPOCH.replace(tzinfo=self.zone)
        return np.array([s - _offset(epoch + timedelta(seconds=s)) for s in readings.tolist()])

    def _written(self, since: Array, at: Array) -> Array:
        offsets: Array = self.offsets[np.maximum(np.searchsorted(since, at, "right") - 1, 0)]
        return offsets

    def text(self, instant: float) -> str:
        """An instant as the clock shows it. In the hour that comes twice, the zone's name tells which."""
        reading = round(float(self.readings(np.array([instant]))[0]))
        time = _EPOCH + timedelta(seconds=reading)
        text = time.isoformat(" ", "seconds" if reading % 60 else "minutes")
        if self.zone and self._comes_twice(time):
            return f"{text} {datetime.fromtimestamp(instant, self.zone).tzname()}"
        return text
