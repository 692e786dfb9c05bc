"""Numbers that look like a logger's mark for a failed reading."""

import re

import numpy as np

from uncdoc.assessment.compliance.totals.cells import Feed
from uncdoc.expression.tree import Array

_MARK = re.compile(r"-?(9{3,}(\.9+|\.25)?|8{4,}|3276[78]|65535|214748364[78]|4294967295)|-99(\.9+)?")
_FAR = 3  # times the largest other reading, for a usual mark
_WILD = 100  # times the upper quartile, for any other number
_STEPS = 20  # usual steps of a counter, from its nearest other reading
_CLEAR_OF_ZERO = 20  # among readings that are all zero or above this, −1 is a mark and no noise
_LONG = 9000  # a mark above this is seldom a true reading


def marked_readings(feed: Feed, matters: Array, estimate: float) -> Array:
    """A mask of the rows with such a number, among those that `matters` has. `estimate` is the input's, in SI."""
    logged = feed.column.lenient_numbers()[0]
    readings = feed.counted.readings if feed.counted else feed.values
    is_read = matters & np.isclose(feed.unit.to_si(logged), readings, rtol=1e-9, atol=0)
    marked = np.zeros(len(logged), bool)
    if feed.spec.valid:
        return marked
    logged = logged[is_read]
    distinct = np.unique(logged[(logged <= -99) | (logged >= 999)]).tolist()
    is_usual = np.isin(logged, [number for number in distinct if _MARK.fullmatch(f"{number:.12g}")])
    is_minus_one = logged == -1
    flowing = logged[~is_minus_one & (logged != 0)]
    if flowing.size and np.all(flowing >= _CLEAR_OF_ZERO):
        is_usual |= is_minus_one
    if not np.any(logged[~is_usual]):
        is_large = np.abs(readings[is_read]) > _FAR * abs(estimate)
        marked[is_read] = is_usual & ((logged < 0) | (logged > _LONG) | is_large)
    elif feed.counted:
        marked[is_read] = _out_of_sequence(logged, is_usual)
    else:
        marked[is_read] = _apart(logged, is_usual)
    return marked


def _out_of_sequence(logged: Array, is_usual: Array) -> Array:
    """The usual marks in a counter's column. It may pass through 9999, but then it has readings close by."""
    others = logged[~is_usual]
    steps = np.abs(np.diff(others))
    reach = _STEPS * np.median(steps[steps > 0]) if steps.any() else 0.0
    marks = np.unique(logged[is_usual]).tolist()
    return np.isin(logged, [mark for mark in marks if mark < 0 or np.abs(others - mark).min() > reach])


def _apart(logged: Array, is_usual: Array) -> Array:
    """A usual mark that is apart from the other readings, or any number far beyond them all."""
    others = logged[~is_usual & (logged != 0)]
    magnitude = np.abs(logged)
    is_apart = (logged < _FAR * min(others.min(), 0)) | (logged > _FAR * max(others.max(), 0))
    is_apart |= (magnitude > _LONG) & (magnitude > 1.5 * np.abs(others).max())
    # Noise around zero may be most of a log, so a real flow is told from a spike by how seldom it comes.
    is_wild = magnitude > _WILD * np.quantile(np.abs(others), 0.75, method="lower")
    is_one_number = len(np.unique(logged[is_wild])) == 1
    is_wild &= ((magnitude >= 1e5) & is_one_number) | (magnitude > 1e20)
    return np.asarray((is_usual & is_apart) | is_wild)
