"""Provings and samples: which rows have in common an error that is new at each."""

import numpy as np

from uncdoc.assessment.compliance.totals.data import Data
from uncdoc.assessment.compliance.totals.timeline import Timeline
from uncdoc.errors import located, refusal
from uncdoc.expression.tree import Array
from uncdoc.project.spec.operating_data import EventSpec

_SLACK = 60.0  # seconds; loggers' stamps wander


def event_numbers(spec: EventSpec, data: Data, timeline: Timeline) -> Array:
    """For each row of the timeline, a number that the rows of one proving or sample have in common."""
    if spec.column:
        texts = data.table.column(spec.column, spec.at("column")).texts
        numbers: dict[str, int] = {}
        found = []
        last = ""
        for row in timeline.rows.tolist():
            last = texts[row] or last  # an empty cell goes on with the one before
            found.append(numbers.setdefault(last, len(numbers)))
        return np.array(found)
    if data.clock is None:
        raise refusal(spec.where, "The rows have no time to place the event by.", "Give 'time', or 'column'.")
    if spec.every:
        readings = data.clock.readings(timeline.starts)
        slack = min(_SLACK, spec.every.si / 100)
        return np.asarray((readings - readings.min() + slack) // spec.every.si).astype(int)
    with located(spec.at("times")):
        instants = sorted(map(data.clock.instant_at, spec.times))
    return np.searchsorted(instants, timeline.starts, "right")
