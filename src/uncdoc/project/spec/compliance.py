"""Requirements, regulations and period totals."""

from uncdoc.project.spec.base import Many, Spec, Words


class RequirementSpec(Spec):
    output: Words
    """budget.output"""
    limit: Words
    """U may not exceed this; read like a size."""


class RegulationSpec(Spec):
    """A regulation's limits, with their clauses."""

    title: Words
    """The regulation's name."""


class ComplianceKeys(Spec):
    """Keys of project.yaml."""

    requirements: Many[RequirementSpec] = ()
    """Limits that results must meet."""
