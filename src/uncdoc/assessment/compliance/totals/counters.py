"""A totaliser's readings as the quantity of each row."""

from itertools import pairwise

import numpy as np

from uncdoc.assessment.compliance.totals.cells import Counted, Feed
from uncdoc.errors import Invalid, quoted
from uncdoc.expression.tree import Array
from uncdoc.expression.units import convert

_STEP = 1.5  # intervals between two readings, beyond which one is missing
_LEAP = 3  # times the largest step that is not at a fall


def take_differences(feed: Feed, order: Array, instants: Array, interval: float, at_end: bool) -> None:
    """Replace a counter's readings by what it counted in each row.

    `order` lists the rows in time, once each. A row has what was counted since the last row if `at_end`, and
    otherwise up to the next.
    """
    readings = feed.values
    modulus = convert(feed.spec.rolls_over, feed.unit, "'rolls_over'") if feed.spec.rolls_over else 0.0
    if feed.spec.rolls_over and np.any(readings > modulus):
        cause = f"The counter {quoted(feed.column.heading)} has readings above {feed.spec.rolls_over.text}."
        raise Invalid(cause, "Correct 'rolls_over', or declare those readings under 'bad'.")
    feed.values = np.full(len(readings), np.nan)
    places = np.flatnonzero(~np.isnan(readings[order])).tolist()
    notes = Counted(readings, other_end=np.arange(len(readings)), spans=np.ones(len(readings)))
    feed.counted = notes
    is_replaceable = feed.spec.replacement or feed.is_spare
    at_falls = []
    has_fallen = False
    for first, second in pairwise(places):
        before, after = int(order[first]), int(order[second])
        row, other_end = (after, before) if at_end else (before, after)
        notes.other_end[row] = other_end
        step = readings[after] - readings[before]
        if step < 0 or (step and has_fallen):
            at_falls.append(row)
            has_fallen = step < 0
        if is_replaceable and step and second - first > 1:
            continue  # the rows of this stretch are replaced, and must not be counted twice
        # A fall that would mean over half a turn in one step is no roll-over.
        if step < 0 and 0 <= step + modulus < modulus / 2:
            step += modulus
        elif step < 0 and feed.spec.resets:
            step = readings[after]
            notes.reset.add(row)
        elif step < 0:
            cause = f"the counter falls from {feed.column.texts[before]} to {feed.column.texts[after]}."
            remedy = "Declare 'rolls_over' or 'resets', or list a reading that failed under 'bad'."
            feed.faults[row] = feed.column.problem(row, cause, remedy)
            continue
        feed.values[row] = step
        if second - first > 1 and not step:  # it stood still, whatever the cells between hold
            feed.values[order[first + 1 : second]] = 0
        elif step and (second - first > 1 or instants[after] - instants[before] > _STEP * interval):
            if feed.is_spare:  # the main column has counted some of that time
                feed.values[row] = np.nan
                continue
            notes.bridged.add(row)
            notes.spans[row] = max(second - first, (instants[after] - instants[before]) / interval)
    notes.leaps = _leaps(feed.values / notes.spans, at_falls)
    feed.faults = {row: fault for row, fault in feed.faults.items() if np.isnan(feed.values[row])}
    for row in order[np.isnan(feed.values[order])].tolist():
        cause = "the counter has no second reading to give a difference."
        feed.faults.setdefault(row, feed.column.problem(row, cause, "Enter the reading."))


def _leaps(steps: Array, at_falls: list[int]) -> set[int]:
    """The rows at a fall whose step is far too large, as when a reading drops out or a reset passes for a roll-over."""
    usual = np.nan_to_num(np.delete(steps, at_falls)).max(initial=0)
    return {row for row in at_falls if steps[row] > _LEAP * usual > 0}
