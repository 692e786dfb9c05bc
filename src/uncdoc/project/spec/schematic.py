"""The layout of a station, or of the rig that a budget describes."""

from typing import Self

from pydantic import model_validator

from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.project.spec.base import Many, PlainText, Spec


class SchematicSpec(Spec):
    """What stands along the pipes, in the direction of flow: ids of instruments, or names of other equipment."""

    inlet: Many[PlainText] = ()
    """Before the runs divide."""
    runs: dict[PlainText, Many[PlainText]]
    """The parallel runs, by name."""
    outlet: Many[PlainText] = ()
    """After they join."""
    bypasses: dict[PlainText, Many[PlainText]] = {}
    """Loops that leave the outlet and return to it, by name. One that `inlet` names is drawn there instead."""
    branches: dict[PlainText, Many[PlainText]] = {}
    """Loops that take one run at a time, as a prover does, and return to the outlet, by name."""
    across: Many[PlainText] = ()
    """The instruments that measure across the equipment before them, as a differential pressure transmitter does."""

    @model_validator(mode="after")
    def _across_is_drawn(self) -> Self:
        pipes = [
            self.inlet,
            self.outlet,
            *self.runs.values(),
            *self.bypasses.values(),
            *self.branches.values(),
        ]
        after_another = [item for items in pipes for item in items[1:]]
        for item in self.across:
            if item not in after_another:
                raise Invalid(
                    f"'across' names {quoted(item)}, which does not follow any equipment in the schematic.",
                    nearest(item, after_another) + "List the instrument just after what it measures across.",
                )
        return self
