"""A certificate's points as errors of indication, as stated and without any fitted curve."""

from dataclasses import dataclass, replace

import numpy as np

from uncdoc.amounts.meaning import Beside
from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import Invalid
from uncdoc.evaluation.certificates.applied import Certified, on_reading
from uncdoc.evaluation.certificates.results import CertificateResult, common_unit, point_in
from uncdoc.evaluation.certificates.sizes import point_sizes, stated_amount
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit


@dataclass(frozen=True)
class Points:
    """The points of one result of a certificate. The arrays have one entry for each point, in SI."""

    stated: CertificateResult
    axis: Unit  # of the points
    positions: Array  # as the certificate gives them
    unit: Unit  # of what is measured: a reading, or a value such as a K-factor
    references: Array  # what percentages are of
    indication_errors: Array | None  # None where the certificate gives no reading beside the reference
    kept: Array  # a mask of the points that are judged

    def groups(self) -> list[Array]:
        """The indices of the kept points, by position."""
        return [
            np.flatnonzero(self.kept & (self.positions == x)) for x in np.unique(self.positions[self.kept])
        ]

    @property
    def has_runs(self) -> bool:
        """Whether any position was calibrated more than once."""
        return any(len(rows) > 1 for rows in self.groups())

    def runs(self) -> list[Array]:
        """The repeated calibrations. Points that are just numbered are runs of one measurement."""
        if self.has_runs or self.axis.parts:
            return self.groups()
        return [np.flatnonzero(self.kept)]

    def name(self, rows: Array) -> str:
        """Where these points lie, as the certificate writes it: one position, or "a to b"."""
        if not self.stated.points:
            return ""
        ends = (rows[np.argmin(self.positions[rows])], rows[np.argmax(self.positions[rows])])
        return " to ".join(dict.fromkeys(self.stated.points[row].x.text for row in ends))

    def errors(self) -> Array:
        """The errors of indication. A result that has none is refused."""
        if self.indication_errors is None:
            raise Invalid(
                f"'{self.stated.id}' states no errors of indication.",
                "Name a result whose points have an 'error' or a 'correction'.",
            )
        return self.indication_errors

    def deviations(self) -> Array:
        """The errors, or how far each value such as a K-factor lies from their mean."""
        if self.indication_errors is None and self.stated.figure == "value":
            return np.asarray(self.stated.y - self.references)
        return self.errors()

    def standard_uncertainties(self) -> Array:
        """The standard uncertainty that the certificate states at each point."""
        stated = self.stated
        beside = Beside(self.unit)
        if stated.sizes:
            fixed, relative = point_sizes(stated, beside)
            divisors = np.array([divisor for _, divisor in stated.sizes])
            return np.asarray((fixed + relative * np.abs(self.references - self.unit.offset)) / divisors)
        if not stated.size_text:
            raise Invalid(f"'{stated.id}' states no uncertainty.", "Add 'expanded' and 'k' to the result.")
        amount = stated_amount(stated, AmountReader(beside, float(self.references[-1])))
        return np.broadcast_to(amount.at(self.references, {}), self.references.shape) / stated.divisor


def read_calibration(stated: CertificateResult) -> Points:
    """The points of a result, each with its reference value and its error of indication."""
    if not stated.points and stated.figure != "value":
        raise Invalid(f"'{stated.id}' has no points to judge.", "Give them under 'points'.")
    axis = common_unit([point.x for point in stated.points])
    positions = np.array([point_in(point.x, axis, "The point") for point in stated.points] or [0.0])
    unit = axis
    readings = stated.x
    errors = None
    is_value = stated.figure == "value"
    if is_value and not (stated.points and axis.parts and stated.unit.dimension.matches(axis.dimension)):
        unit = stated.unit
        references = np.full(len(positions), stated.y.mean())
    elif is_value:
        references = stated.y
        errors = readings - stated.y
    elif stated.figure:
        certified = on_reading(stated, axis, float(readings[-1]), None)
        # Each point corrects its own reading, so that repeated runs stay apart.
        singles = [
            replace(stated, curve=None, x=readings[[n]], y=stated.y[[n]]) for n in range(len(readings))
        ]
        references = np.array([_corrected(replace(certified, stated=one)) for one in singles])
        errors = readings - references
    else:
        references = readings
    return Points(
        stated=stated,
        axis=axis,
        positions=positions,
        unit=unit,
        references=references,
        indication_errors=errors,
        kept=np.ones(len(positions), bool),
    )


def _corrected(certified: Certified) -> float:
    return float(certified.estimate(certified.stated.x, {})[0])
