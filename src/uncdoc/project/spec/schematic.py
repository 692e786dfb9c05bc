"""The layout of a station, or of the rig that a budget describes."""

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
