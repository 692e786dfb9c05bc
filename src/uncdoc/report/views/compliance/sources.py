"""The largest sources of a judged result or a period's total, under the names that the summary gives them."""

from collections.abc import Mapping
from dataclasses import dataclass

from markupsafe import Markup, escape

from uncdoc.assessment.compliance.contributors import Origin, origins
from uncdoc.assessment.compliance.totals.total import Period, Total
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.gum.propagation import covariance, standard_uncertainty
from uncdoc.gum.sources import Correlations, Errors, Source
from uncdoc.report import figures
from uncdoc.report.maths import symbol
from uncdoc.report.views.budget.ranking import causes
from uncdoc.report.views.common import ViewContext

_ROWS = 4  # the most sources that are named
_COMPONENTS = 3  # and the most components of one
_SMALL = 0.005  # the share below which nothing is named
_NOTABLE = 0.1  # the fraction of its source's share from which a component is named


@dataclass(frozen=True)
class ContributorView:
    """One row in a table of the sources that weigh most."""

    name: Markup
    components: str  # its largest
    u: str
    share: str
    bar: int  # percent of the cell


def _place(origin: Origin) -> tuple[str, str, str]:
    return origin.budget, origin.input, origin.component.instrument


def source_names(context: ViewContext, budget: str, named: Mapping[Source, Origin]) -> dict[Source, Markup]:
    """The name of each error's original source.

    An error that only operating data bring, such as an earlier certificate's, goes with the others of its input.
    """
    at_estimates = origins(context.dossier.evaluation.engine, budget)
    names: dict[Source, Markup] = {}
    for cause in causes(context, budget):
        names |= dict.fromkeys(cause.errors, cause.name)
    by_place = {}
    for source, origin in at_estimates.items():
        if source in names and not origin.component.shared:
            by_place[_place(origin)] = names[source]
    for source, origin in named.items():
        if source not in names:
            names[source] = by_place.get(_place(origin)) or _input_name(context, origin)
    return names


def _input_name(context: ViewContext, origin: Origin) -> Markup:
    entry = context.dossier.evaluation.engine.budget(origin.budget).spec.inputs.get(origin.input)
    if entry and entry.description:
        return escape(entry.description.rstrip("."))
    return symbol(origin.input)


def period_sources(context: ViewContext, total: Total, period: Period) -> tuple[ContributorView, ...]:
    """The largest sources of one period's quantity."""
    errors, correlations = total.sums.of_period(total.periods.index(period))
    variance = _Variance(errors, correlations, total.sums.named)
    return variance.rows(source_names(context, total.output.budget, variance.named), total.unit)


def result_sources(context: ViewContext, output: Output) -> tuple[ContributorView, ...]:
    """The largest sources of a result at the operating point."""
    engine = context.dossier.evaluation.engine
    state = engine.nominal[output.budget]
    variance = _Variance(state.errors[output.name], state.correlations, origins(engine, output.budget))
    return variance.rows(source_names(context, output.budget, variance.named), output.unit)


def _percent(share: float, decimals: int = 0) -> str:
    return f"{figures.fixed(100 * share, decimals)}{figures.NBSP}%"


class _Variance:
    """The variance of one quantity, to be divided among its sources."""

    def __init__(self, errors: Errors, correlations: Correlations, named: Mapping[Source, Origin]) -> None:
        self.errors = {source: error for source, error in errors.items() if error}
        self.correlations = correlations
        self.named = named
        self.whole = float(covariance(errors, errors, correlations))

    def share(self, part: Errors) -> float:
        """The share of these errors, with half of each covariance that they are part of."""
        share = float(covariance(part, self.errors, self.correlations)) / self.whole
        return round(share, 9)  # so that equal shares keep their order on every machine

    def ranked(self, errors: Errors, names: Mapping[Source, str]) -> list[tuple[str, Errors]]:
        """The errors gathered under their names, the largest share first."""
        parts: dict[str, dict[Source, Array]] = {}
        for source, error in errors.items():
            parts.setdefault(names[source], {})[source] = error
        return sorted(parts.items(), key=lambda part: -self.share(part[1]))

    def rows(self, names: Mapping[Source, Markup], unit: Unit) -> tuple[ContributorView, ...]:
        """A row for each of the largest sources, and one for the rest."""
        if not self.whole > 0:
            return ()
        ranked = self.ranked(self.errors, names)
        shown = [(name, part) for name, part in ranked[:_ROWS] if self.share(part) >= _SMALL]
        rows = [self._row(name, self._components(part), part, unit) for name, part in shown]
        rest = ranked[len(shown) :]
        if rest:
            together: dict[Source, Array] = {}
            for _, part in rest:
                together |= part
            name = rest[0][0] if len(rest) == 1 else f"The other {len(rest)} together"
            rows.append(self._row(name, "", together, unit))
        return tuple(rows)

    def _components(self, part: Errors) -> str:
        """A source's largest components, with their shares of the whole where several are named."""
        ranked = self.ranked(part, {source: self.named[source].component.name for source in part})
        if len(ranked) == 1:
            return ranked[0][0]
        least = max(_SMALL, _NOTABLE * self.share(part))
        shares = {name: self.share(errors) for name, errors in ranked[:_COMPONENTS]}
        notable = [name for name, share in shares.items() if share >= least]
        if len(notable) == 1:
            return f"chiefly {notable[0]}"
        return "; ".join(f"{name} ({_percent(shares[name])})" for name in notable)

    def _row(self, name: str, components: str, part: Errors, unit: Unit) -> ContributorView:
        u = float(standard_uncertainty(part, self.correlations)) / unit.factor
        share = self.share(part)
        return ContributorView(
            name=escape(name),
            components=components,
            u=figures.with_unit(figures.number(u, 2), unit.difference()),
            share=_percent(share, 1),
            bar=round(100 * min(max(share, 0), 1)),
        )
