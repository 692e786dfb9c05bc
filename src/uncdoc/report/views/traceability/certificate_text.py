"""What a certificate states, in words for its register entry and its box in the diagram."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from uncdoc.assessment.traceability.register import RegisterEntry
from uncdoc.evaluation.certificates.results import CertificateResult
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.inputs.components import Component
from uncdoc.expression.units import Quantity
from uncdoc.gum.distributions import NORMAL
from uncdoc.report import figures

_POINTS_SHOWN = 60
_RESULTS_IN_BOX = 4


class _Uncertainty(NamedTuple):
    """What a certificate states of a result's uncertainty."""

    symbol: str  # u or U
    amount: str
    k: str = ""  # for U

    def text(self) -> str:
        """The statement without markup, for a box of the diagram."""
        coverage = f" (k{figures.NBSP}={figures.NBSP}{self.k})" if self.k else ""
        return f"{self.symbol} = {self.amount}{coverage}"

    def html(self) -> Markup:
        """The statement with its symbols in italics, for the register."""
        html = Markup("<i>{}</i> = {}").format(self.symbol, self.amount)
        if self.k:
            html += Markup(" (<i>k</i>\u00a0=\u00a0{})").format(self.k)
        return html


def plain(text: str) -> str:
    """A text as typed, with its symbols set properly, and not yet escaped."""
    return figures.as_typed(text).unescape()


def quantity(of: Quantity) -> str:
    """A quantity in the digits that were typed, if they are known."""
    return plain(of.text) if of.text else figures.with_unit(figures.exact(of.number), of.unit)


def _is_standard(stated: CertificateResult) -> bool:
    """Whether every uncertainty that it states is a standard one."""
    if not stated.sizes:
        return bool(stated.spec.standard)
    for point in stated.points:
        inherits_standard = "expanded" not in point.entries and stated.spec.standard
        if not ("standard" in point.entries or inherits_standard):
            return False
    return True


def _from_to(least: str, greatest: str) -> str:
    return least if least == greatest else f"{least} to {greatest}"


def _uncertainty(stated: CertificateResult) -> _Uncertainty | None:
    """A result's stated uncertainty, or the span of those at its points; None where none is stated."""
    if not (stated.sizes or stated.size_text):
        return None
    by_kind: dict[bool, list[Quantity]] = {}  # relative amounts cannot be ranked among absolute ones
    for amount in sorted((amount for amount, _ in stated.sizes), key=lambda amount: amount.si_difference):
        by_kind.setdefault(amount.unit.is_share, []).append(amount)
    spans = [_from_to(quantity(amounts[0]), quantity(amounts[-1])) for amounts in by_kind.values()]
    text = " or ".join(spans) or plain(stated.size_text).removeprefix("= ")
    if _is_standard(stated):
        return _Uncertainty("u", text)
    factors = [divisor for _, divisor in stated.sizes] or [stated.divisor]
    k = _from_to(figures.coverage_factor(min(factors)), figures.coverage_factor(max(factors)))
    return _Uncertainty("U", text, k)


def step_uncertainties(entry: RegisterEntry, engine: Engine) -> tuple[str, ...]:
    """The lines of a certificate's box: its uncertainties, or without any, those that the budgets quote from it."""
    titles: dict[str, list[str]] = {}
    for stated in entry.stated:
        if uncertainty := _uncertainty(stated):
            titles.setdefault(uncertainty.text(), []).append(_title(stated))
    if len(titles) > _RESULTS_IN_BOX:
        return (f"{len(entry.stated)} results; see the register",)
    if len(titles) > 1:
        return tuple(f"{_first_of(own)}: {text}" for text, own in titles.items())
    if titles:
        return tuple(titles)
    found = []
    for use in entry.uses:
        item = engine.budget(use.budget).inputs.get(use.name)
        if not item:  # a constant cites it
            continue
        for term in item.terms:
            component = term.component
            if component.source == entry.id and component.given and component.type == "B":
                found.append(_quoted(component))
    return tuple(dict.fromkeys(found))


def _quoted(component: Component) -> str:
    """What a budget's component says that its certificate states."""
    amount = plain(component.given).removeprefix("= ")
    if component.divisor == 1:
        return _Uncertainty("u", amount).text()
    if component.distribution != NORMAL:  # a half-width or a resolution
        return f"{component.name}: {amount}"
    return _Uncertainty("U", amount, k=component.divisor_text).text()


def _title(stated: CertificateResult) -> str:
    name = stated.name.replace("-", " ").replace("_", " ")
    return figures.unbroken(stated.spec.description.rstrip(".") or name[:1].upper() + name[1:])


def _first_of(titles: list[str]) -> str:
    return f"{titles[0]} and {len(titles) - 1} more" if len(titles) > 1 else titles[0]


def statements(results: Sequence[CertificateResult]) -> tuple[Markup, ...]:
    """What a certificate states, with results of the same figures together. An only result goes by the item's name."""
    if len(results) == 1 and not results[0].spec.description:
        return (_figures(results[0]),)
    titles: dict[Markup, list[str]] = {}
    for stated in results:
        titles.setdefault(_figures(stated), []).append(_title(stated))
    return tuple(Markup("{}: {}").format("; ".join(own), text) for text, own in titles.items())


def _figures(stated: CertificateResult) -> Markup:
    """One result's figure, uncertainty, range and points."""
    spec = stated.spec
    parts = []
    if stated.figure and not stated.points:
        parts.append(escape(f"{stated.figure} {quantity(getattr(spec, stated.figure))}"))
    if uncertainty := _uncertainty(stated):
        parts.append(uncertainty.html())
    if stated.span and not (stated.points and stated.figure):
        parts.append(escape(f"from {quantity(stated.span[0])} to {quantity(stated.span[1])}"))
    if spec.fit:
        parts.append(escape(f"with a fitted polynomial of degree {spec.fit.degree}"))
    text = Markup(", ").join(parts) or Markup("no figure")
    if stated.points and (stated.figure or stated.sizes):
        text += _points(stated)
    return figures.whole_units(text)


def _points(stated: CertificateResult) -> str:
    """A further sentence with a result's points. Repeated runs at one point are listed together."""
    runs: dict[str, list[str]] = {}
    for index, point in enumerate(stated.points[:_POINTS_SHOWN]):
        numbers = []
        if stated.figure:
            numbers.append(quantity(point.entries[stated.figure]))
        if stated.sizes:
            uncertainty, _ = stated.sizes[index]
            numbers.append(quantity(uncertainty))
        runs.setdefault(quantity(point.x), []).append(f"{figures.NBSP}±{figures.NBSP}".join(numbers))
    cells = [f"{at}: {', '.join(own)}" for at, own in runs.items()]
    if len(stated.points) > _POINTS_SHOWN:
        cells.append(f"and {len(stated.points) - _POINTS_SHOWN} more")
    subject = stated.figure or "uncertainty"
    return f". {subject.capitalize()} at {'; '.join(cells)}"
