"""A flow calibration's curve, and the part of it that a meter's correction follows."""

from dataclasses import dataclass

import numpy as np

from uncdoc.amounts.grammar import Term
from uncdoc.errors import Invalid, quoted
from uncdoc.evaluation.certificates.stated import CertificateResult
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import require_match


@dataclass(frozen=True, eq=False)
class FlowCurve:
    """The certificate's points in SI, and the correction that is applied."""

    x: Array
    y: Array
    method: str  # linear, constant or none
    constant: float = 0.0

    @property
    def slopes(self) -> Array:
        """The slope of each line between two neighbouring points."""
        return np.asarray(np.diff(self.y) / np.diff(self.x))

    def _segment(self, x: Array) -> Array:
        """The index of the line that holds at x."""
        return np.asarray(np.clip(np.searchsorted(self.x, x) - 1, 0, len(self.x) - 2))

    def calibrated(self, x: Array) -> Array:
        """The certified figure at x, on straight lines between the points. The first and the last go on beyond."""
        segment = self._segment(x)
        return np.asarray(self.y[segment] + self.slopes[segment] * (x - self.x[segment]))

    def applied(self, x: Array) -> Array:
        """The figure that the meter is corrected with at x."""
        return self.calibrated(x) if self.method == "linear" else scalar(self.constant)

    def uncorrected(self, x: Array) -> Array:
        """How far the meter's error may be from the figure that is applied."""
        if self.method != "linear":
            return np.asarray(np.abs(self.calibrated(x) - self.constant))
        segment = self._segment(x)
        distance = np.minimum(np.abs(x - self.x[segment]), np.abs(x - self.x[segment + 1]))
        return np.asarray(np.abs(self.slopes[segment]) * distance)


def flow_curve(stated: CertificateResult, method: str, constant: Term | None) -> FlowCurve:
    """A result's points as a flow curve. Without a `constant`, that method takes their mean weighted by rate."""
    if len(stated.points) < 2 or not stated.figure or stated.curve:
        raise Invalid(
            f"'correction' needs a table of two or more errors, corrections or factors, without a 'fit'; "
            f"'{stated.id}' is not one.",
            "Give the result its 'points', or remove 'correction'.",
        )
    if method == "none" and stated.figure == "value":
        raise Invalid(
            f"'{stated.id}' gives a factor, so one must be in use.", "Write 'correction: constant'."
        )
    if method != "constant":
        return FlowCurve(stated.x, stated.y, method)
    if constant is None:
        weighted_mean = float(np.average(stated.y, weights=np.abs(stated.x)))
        return FlowCurve(stated.x, stated.y, method, weighted_mean)
    what = f"The constant {quoted(constant.text)}"
    if constant.number:
        if constant.unit.is_share != stated.unit.is_share:
            raise Invalid(
                f"{what} is not written like the certificate's figures.", f"Write it in {stated.unit.text}."
            )
        require_match(constant.unit, stated.unit.difference(), what)
    return FlowCurve(stated.x, stated.y, method, constant.si_difference)
