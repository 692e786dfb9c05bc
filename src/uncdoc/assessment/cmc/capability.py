"""One entry of the scope, with all that was found about it."""

from dataclasses import dataclass

import numpy as np

from uncdoc.assessment.cmc.axes import Axis, Points
from uncdoc.assessment.cmc.statements import Statement
from uncdoc.errors import Invalid, listed
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.project.spec.cmc import CmcSpec


@dataclass(frozen=True)
class Capability:
    id: str
    spec: CmcSpec
    axes: tuple[Axis, ...]
    statement: Statement  # the declared CMC, or else the computed one as it is printed

    def U(self, at: Points, value: Array, unit: Unit) -> Array:
        """The CMC in SI at each point, with NaN where the point is outside the scope.

        `at` holds an array (SI) under the `name` of each of `axes`; an axis's `variable` says which input
        it is. `unit` is that of the result whose uncertainty is wanted. `value` (SI) is what a relative
        CMC is a share of: for an error of indication, pass the reading. A CMC in % applies as it stands to
        a result in % or ppm. Raises `Invalid` where an axis is missing or the units do not suit.
        """
        if missing := [axis.name for axis in self.axes if axis.name not in at]:
            raise Invalid(
                f"The CMC '{self.id}' depends on {listed(missing)}, which the points do not give.",
                "Use the same names in both.",
            )
        value, *columns = np.broadcast_arrays(np.atleast_1d(value), *(at[axis.name] for axis in self.axes))
        points = {axis.name: column for axis, column in zip(self.axes, columns, strict=True)}
        return self.statement.at(points, value, unit)
