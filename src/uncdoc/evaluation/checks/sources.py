"""Components and constants that cite nothing, or something that the project does not have."""

from collections.abc import Iterator

from uncdoc.errors import Finding, Where, nearest
from uncdoc.evaluation.budget import Budget
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Entry, Part
from uncdoc.project.load import Project


def source_findings(project: Project, budget: Budget) -> Iterator[Finding]:
    """The findings on what a budget's model, constants, correlations and components cite."""
    spec = budget.spec
    concerns = Part.BUDGET.named(budget.id)
    yield from unknown_source(project, "The model", spec.source, spec.at("source"), concerns)
    for name, constant in spec.constants.items():
        what = f"The constant '{name}'"
        where = spec.at("constants", name)
        if not constant.source:
            yield catalogue.CONSTANT_SOURCE_MISSING.at(where, concerns, what=what)
        entry = catalogue.CONSTANT_SOURCE_UNKNOWN
        yield from unknown_source(project, what, constant.source, where, concerns, entry=entry)
    for stated in spec.correlations:
        yield from unknown_source(project, "A correlation", stated.source, stated.where, concerns)
    for name, item in budget.inputs.items():
        components = item.components
        if all(component.source != item.spec.source for component in components):
            what = f"The input '{name}'"
            yield from unknown_source(project, what, item.spec.source, item.spec.at("source"), concerns)
        for component in components:
            owner = f"instrument '{component.instrument}'" if component.instrument else f"'{name}'"
            what = f"The component '{component.name}' of {owner}"
            if component.needs_source and not component.source:
                yield catalogue.SOURCE_MISSING.at(component.where, concerns, what=what)
            yield from unknown_source(project, what, component.source, component.where, concerns)


def unknown_source(
    project: Project,
    what: str,
    source: str,
    where: Where,
    concerns: str,
    subject: str = "",
    entry: Entry = catalogue.SOURCE_UNKNOWN,
) -> Iterator[Finding]:
    """A finding if `source` is neither a reference nor a certificate of the project."""
    if source and not project.has_source(source) and f"certificates/{source}" not in project.broken:
        hint = nearest(source, [*project.spec.references, *project.certificates])
        yield entry.at(where, concerns, subject, what=what, source=source, hint=hint)
