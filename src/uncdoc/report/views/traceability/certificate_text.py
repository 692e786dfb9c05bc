"""What a certificate states, in words for its register entry and its box in the diagram."""

from collections.abc import Sequence

from markupsafe import Markup, escape

from uncdoc.assessment.traceability.register import RegisterEntry
from uncdoc.evaluation.certificates.results import CertificateResult
from uncdoc.evaluation.engine import Engine
from uncdoc.expression.units import Quantity
from uncdoc.report import figures

_POINTS_SHOWN = 60
_RESULTS_IN_BOX = 4


def plain(text: str) -> str:
    """As typed, with its symbols set properly, and not yet escaped."""
    return figures.as_typed(text).unescape()


def quantity(of: Quantity) -> str:
    return plain(of.text) if of.text else figures.with_unit(figures.exact(of.number), of.unit)


def _is_standard(stated: CertificateResult) -> bool:
    own = [
        "standard" in point.entries or ("expanded" not in point.entries and bool(stated.spec.standard))
        for point in stated.points
    ]
    return all(own) if stated.sizes else bool(stated.spec.standard)


def uncertainty(stated: CertificateResult) -> tuple[str, str]:
    """Its symbol, and its size with the coverage; nothing where none is stated."""
    if not (stated.sizes or stated.size_text):
        return "", ""
    by_unit: dict[bool, list[Quantity]] = {}
    for size, _ in sorted(stated.sizes, key=lambda pair: pair[0].si_difference):
        by_unit.setdefault(size.unit.is_share, []).append(size)
    spans = (" to ".join(dict.fromkeys(map(quantity, (sizes[0], sizes[-1])))) for sizes in by_unit.values())
    text = " or ".join(spans) or plain(stated.size_text).removeprefix("= ")
    if _is_standard(stated):
        return "u", text
    factors = sorted({divisor for _, divisor in stated.sizes} or {stated.divisor})
    k = " to ".join(dict.fromkeys(map(figures.coverage_factor, (factors[0], factors[-1]))))
    return "U", f"{text} (k{figures.NBSP}={figures.NBSP}{k})"


def step_uncertainties(entry: RegisterEntry, engine: Engine) -> tuple[str, ...]:
    """For a certificate without results, what the budgets say that it states."""
    titles: dict[str, list[str]] = {}
    for stated in entry.stated:
        symbol, text = uncertainty(stated)
        if symbol:
            titles.setdefault(f"{symbol} = {text}", []).append(_title(stated))
    if len(titles) > _RESULTS_IN_BOX:
        return (f"{len(entry.stated)} results; see the register",)
    if len(titles) > 1:
        return tuple(f"{_first_of(own)}: {text}" for text, own in titles.items())
    if titles:
        return tuple(titles)
    found = []
    for use in entry.uses:
        item = engine.budget(use.budget).inputs.get(use.name)
        for component in (term.component for term in (item.terms if item else ())):
            if component.source == entry.id and component.given and component.type == "B":
                size, k = plain(component.given).removeprefix("= "), component.divisor_text
                expanded = f"U = {size} (k{figures.NBSP}={figures.NBSP}{k})"
                limits = f"{component.name}: {size}"
                found.append(f"u = {size}" if k == "1" else limits if "√" in k else expanded)
    return tuple(dict.fromkeys(found))


def _title(stated: CertificateResult) -> str:
    name = stated.name.replace("-", " ").replace("_", " ")
    return stated.spec.description.rstrip(".") or name[:1].upper() + name[1:]


def _first_of(titles: list[str]) -> str:
    return f"{titles[0]} and {len(titles) - 1} more" if titles[1:] else titles[0]


def statements(results: Sequence[CertificateResult]) -> tuple[Markup, ...]:
    """Results with the same figures are stated together. An only result needs no name: the item is its name."""
    if len(results) == 1 and not results[0].spec.description:
        return (_figures(results[0]),)
    titles: dict[Markup, list[str]] = {}
    for stated in results:
        titles.setdefault(_figures(stated), []).append(_title(stated))
    return tuple(Markup("{}: {}").format("; ".join(own), text) for text, own in titles.items())


def _figures(stated: CertificateResult) -> Markup:
    spec, (symbol, size) = stated.spec, uncertainty(stated)
    parts = (
        [escape(f"{stated.figure} {quantity(getattr(spec, stated.figure))}")]
        if stated.figure and not stated.points
        else []
    )
    if symbol:
        parts.append(
            Markup("<i>{}</i> = {}")
            .format(symbol, size)
            .replace(f"(k{figures.NBSP}", Markup(f"(<i>k</i>{figures.NBSP}"))
        )
    if stated.span and not (stated.points and stated.figure):
        parts.append(escape(f"from {quantity(stated.span[0])} to {quantity(stated.span[1])}"))
    if spec.fit:
        parts.append(escape(f"with a fitted polynomial of degree {spec.fit.degree}"))
    text = Markup(", ").join(parts) or Markup("no figure")
    if stated.points and (stated.figure or stated.sizes):
        text += _points(stated)
    return figures.whole_units(text)


def _points(stated: CertificateResult) -> str:
    """Repeated runs at one point are listed together."""
    runs: dict[str, list[str]] = {}
    for index, point in enumerate(stated.points[:_POINTS_SHOWN]):
        figure = [quantity(point.entries[stated.figure])] if stated.figure else []
        size = [quantity(stated.sizes[index][0])] if stated.sizes else []
        runs.setdefault(quantity(point.x), []).append(f"{figures.NBSP}±{figures.NBSP}".join(figure + size))
    cells = [f"{at}: {', '.join(own)}" for at, own in runs.items()]
    if len(stated.points) > _POINTS_SHOWN:
        cells.append(f"and {len(stated.points) - _POINTS_SHOWN} more")
    return f". {(stated.figure or 'uncertainty').capitalize()} at {'; '.join(cells)}"
