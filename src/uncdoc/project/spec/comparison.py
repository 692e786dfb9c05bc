"""comparisons/<id>.yaml"""

from uncdoc.project.spec.base import Spec, Words


class ComparisonSpec(Spec):
    """An inter-laboratory comparison."""

    title: Words = ""
    """The comparison's name."""
