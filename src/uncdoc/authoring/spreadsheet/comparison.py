"""The u and U that the rows give, beside the sheet's own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.components import stated_as
from uncdoc.authoring.spreadsheet.coverage_factors import K_LIMIT, USUAL_K
from uncdoc.authoring.spreadsheet.linear_model import quantity
from uncdoc.authoring.spreadsheet.row_meanings import RowMeaning
from uncdoc.authoring.spreadsheet.totals import Totals
from uncdoc.expression.units import Unit


@dataclass(frozen=True)
class Coverage:
    """The coverage factor or probability of the budget's U."""

    about: str  # a sentence on where it is from
    k: float | None = None
    probability: float | None = None  # in %
    from_expanded: bool = False  # k was worked out from the sheet's U, which therefore checks nothing


@dataclass(frozen=True)
class Comparison:
    """The combined standard uncertainty that the rows give, and what the sheet states."""

    u: float  # in SI
    result_unit: Unit
    coverage: Coverage
    combined: CellNumber | None
    expanded: CellNumber | None
    from_shown: float  # u from the sheet's rounded figures for the rows, where each of them is ours

    @property
    def u_fits(self) -> bool | None:
        """Whether the sheet's combined uncertainty is that of its rows. None if it states none."""
        if self.combined is None:
            return None
        return any(self.combined.fits(u, self.result_unit) for u in (self.u, self.from_shown))

    def expanded_fits(self, k: float) -> bool | None:
        """Whether the sheet's expanded uncertainty is k times that of its rows. None if it states none."""
        if self.expanded is None:
            return None
        bases = [self.u, self.from_shown]
        if self.combined and self.u_fits:  # many sheets round u before they expand it
            bases.append(self.combined.si(self.result_unit))
        return any(self.expanded.fits(k * u, self.result_unit) for u in bases)

    def verdict(self, k: float) -> bool | None:
        """Whether all that the sheet states agrees; None if it states nothing."""
        verdicts = [fits for fits in (self.u_fits, self.expanded_fits(k)) if fits is not None]
        return all(verdicts) if verdicts else None

    @property
    def agrees(self) -> bool | None:
        """The verdict before the budget is evaluated, when a k from the degrees of freedom is not known yet."""
        if self.coverage.k is None and self.combined:
            return self.u_fits
        return self.verdict(self.coverage.k or 2)

    def lines(self, k: float) -> list[str]:
        """A line for u and one for U, each beside the sheet's figure."""
        of_u = ": agrees" if self.u_fits else ": DIFFERS"
        if not self.expanded_fits(k):
            of_expanded = ": DIFFERS"
        elif self.coverage.from_expanded:
            of_expanded = ", from which k was taken"
        else:
            of_expanded = ": agrees"
        u = self._in_unit_of(self.combined, self.u)
        expanded = self._in_unit_of(self.expanded, k * self.u)
        return [
            f"u = {u}; {self._sheet_has(self.combined, of_u)}",
            f"U = {expanded} (k = {k:.3g}); {self._sheet_has(self.expanded, of_expanded)}",
        ]

    def _in_unit_of(self, total: CellNumber | None, si: float) -> str:
        unit = (total and total.unit) or self.result_unit
        return shown(si / unit.factor, unit)

    def _sheet_has(self, total: CellNumber | None, verdict: str) -> str:
        if total is None:
            return "the sheet has none to compare with"
        return f"the sheet has {shown(total.number, total.unit or self.result_unit)}{verdict}"


def shown(number: float, unit: Unit) -> str:
    """A number with its unit, to the digits that a message gives."""
    return quantity(number, unit, digits=5)


def compare(totals: Totals, meanings: Sequence[RowMeaning], result_unit: Unit) -> Comparison:
    """The combined uncertainty of the rows, with the sheet's totals and its coverage."""
    contributions = []
    for meaning in meanings:
        exact_divisor = stated_as(meaning).divisor  # √3 for 1.73, as the budget file has it
        contributions.append(meaning.contribution * meaning.divisor / exact_divisor)
    u = math.hypot(*contributions)
    combined = _comparable(totals.combined, result_unit)
    expanded = _comparable(totals.expanded, result_unit)
    return Comparison(
        u=u,
        result_unit=result_unit,
        coverage=_coverage(totals, combined, expanded, u, result_unit),
        combined=combined,
        expanded=expanded,
        from_shown=math.hypot(*(_as_shown(meaning, result_unit) for meaning in meanings)),
    )


def _as_shown(meaning: RowMeaning, result_unit: Unit) -> float:
    """A row's contribution as the sheet rounds it. One digit may be far off, and is not followed."""
    row = meaning.row
    if row.contribution and row.contribution.fits(meaning.contribution, result_unit):
        return abs(row.contribution.si(result_unit))
    if row.standard and meaning.u and row.standard.fits(meaning.u, meaning.unit):
        return meaning.contribution * row.standard.si(meaning.unit) / meaning.u
    return meaning.contribution


def _comparable(total: CellNumber | None, result_unit: Unit) -> CellNumber | None:
    """The total, unless it is of another dimension than the result, as a relative one is."""
    return total if total and (total.unit or result_unit).dimension.matches(result_unit.dimension) else None


def _coverage(
    totals: Totals, combined: CellNumber | None, expanded: CellNumber | None, u: float, result_unit: Unit
) -> Coverage:
    """The coverage that the sheet states, or that its U implies."""
    if totals.k:
        return Coverage(f"The coverage factor {totals.k:g} is the sheet's.", k=totals.k)
    if expanded and u:
        k = _implied_k(combined, expanded, u, result_unit)
        if k:
            about = f"The sheet states no coverage factor; k = {k:g} is the ratio of its U to u."
            return Coverage(about, k=k, from_expanded=True)
    if totals.probability:
        return Coverage("The coverage probability is the sheet's.", probability=totals.probability)
    return Coverage("The sheet states no coverage factor, so U is for 95.45 %.")


def _implied_k(
    combined: CellNumber | None, expanded: CellNumber, u: float, result_unit: Unit
) -> float | None:
    """A usual k that gives the sheet's U, or else the ratio of its own two totals."""
    bases = [combined.si(result_unit), u] if combined and combined.number else [u]
    for k in USUAL_K:
        if any(expanded.fits(k * base, result_unit, slack=0.002) for base in bases):
            return k
    ratio = expanded.si(result_unit) / bases[0]
    if combined and 1 <= ratio < K_LIMIT:
        return round(ratio, 2)
    return None
