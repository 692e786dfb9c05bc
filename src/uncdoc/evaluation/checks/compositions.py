"""Components of a gas that nothing gives an uncertainty."""

from collections.abc import Iterator

from uncdoc.errors import Finding, listed
from uncdoc.evaluation.budget import Budget
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Part


def composition_findings(budget: Budget) -> Iterator[Finding]:
    """A finding that lists the components which are present and yet exact, if the budget is a gas's."""
    if not budget.composition:
        return
    present = [item for item in budget.inputs.values() if item.reading or item.is_varied]
    exact = [item for item in present if not (item.terms or item.origin)]
    if exact:
        yield catalogue.COMPOSITION_EXACT.at(
            exact[0].spec.where,
            Part.BUDGET.named(budget.id),
            composition=budget.composition.name,
            components=listed(item.name for item in exact),
        )
