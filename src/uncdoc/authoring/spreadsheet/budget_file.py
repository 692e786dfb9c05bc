"""The text of an imported budget. It is written by hand, because a YAML library writes no comments."""

from collections.abc import Iterator, Sequence

from uncdoc.authoring.new_files import comment, scalar
from uncdoc.authoring.spreadsheet.comparison import Coverage
from uncdoc.authoring.spreadsheet.components import component_keys
from uncdoc.authoring.spreadsheet.linear_model import LinearModel, ModelTerm, interval, quantity
from uncdoc.authoring.spreadsheet.qualifiers import Basis
from uncdoc.expression.units import ONE

_TERMS_IN_A_SUM = 200  # keeps an equation within the limit on its length


def _input(term: ModelTerm, point: str) -> Iterator[str]:
    """The lines of one input, under a comment that names its row."""
    row = term.meaning.row
    yield from comment(" ".join([f"Row {row.where.line}.", *term.notes]), "  ")
    description = f"{row.name}, {point}" if point else row.name
    if term.meaning.value is None and row.value and row.value.number:
        description += f" (error about {quantity(row.value.number, row.value.unit or ONE)})"
    yield f"  {term.name}:"
    yield f"    description: {scalar(description)}"
    yield f"    value: {scalar(term.value)}"
    if term.meaning.basis == Basis.SPAN and row.span:
        span = quantity(row.span.number, interval(row.span.unit or ONE))
        yield f"    parameters: {{span: {scalar(span)}}}"
    if row.amount:
        yield "    uncertainty:"
        for line in component_keys(term.meaning):
            yield f"      {line}"


def _equations(model: LinearModel) -> Iterator[str]:
    """The lines of one output's equation. A very long sum is made of partial sums."""
    parts = [term.text for term in model.terms]
    if len(parts) > _TERMS_IN_A_SUM:
        sums = []
        for number, start in enumerate(range(0, len(parts), _TERMS_IN_A_SUM), 1):
            name = f"{model.output}_part{number}"
            yield from _equation(name, parts[start : start + _TERMS_IN_A_SUM])
            sums.append(f"+ {name}")
        parts = sums
    if model.start:
        parts.insert(0, f"{model.output}_0")
    yield from _equation(model.output, parts)


def _equation(name: str, parts: list[str]) -> Iterator[str]:
    """The lines of `name = …`, from terms that each begin with their sign."""
    line = f"  - {name} = {parts[0].removeprefix('+ ')}"
    for part in parts[1:]:
        if len(line) + len(part) > 100:
            yield f"{line} {part[0]}"  # a line that starts with - would look like a new entry
            line = f"    {part[2:]}"
        else:
            line += f" {part}"
    yield line


def _output(model: LinearModel) -> Iterator[str]:
    yield f"  {model.output}:"
    if model.description:
        yield f"    description: {scalar(model.description)}"
    yield f"    unit: {scalar(model.unit.text)}"
    if model.is_difference:
        yield "    scale: difference"


def _constants(models: Sequence[LinearModel]) -> Iterator[str]:
    for model in models:
        if model.start:
            yield f"  {model.output}_0: {scalar(model.start)}"
        for term in model.terms:
            for name, value in term.constants.items():
                yield f"  {name}: {scalar(value)}"


def budget_text(
    models: Sequence[LinearModel], title: str, origin: str, coverage: Coverage, doubts: Sequence[str]
) -> str:
    """A budget file with an output for each model, and the mark `not_checked` if there are doubts."""
    lines = comment(f"Imported from {origin}.")
    lines += comment("Give each uncertainty a 'source:', the id of the certificate or reference behind it.")
    lines += [f"title: {scalar(title)}", ""]
    if doubts:
        lines += comment("Compare this file with the sheet, and then remove the next line.")
        lines += [f"not_checked: {scalar(' '.join(doubts))}", ""]
    lines += comment(
        f"y is {models[0].about}. Put the real measurement equation in its place, and the sensitivities "
        "are derived for you."
    )
    lines.append("model:")
    for model in models:
        lines += _equations(model)
    lines.append("outputs:")
    for model in models:
        lines += _output(model)
    constants = list(_constants(models))
    if constants:
        lines += ["", "# Names that start with c_ are the sheet's sensitivities.", "constants:", *constants]
    lines += ["", "inputs:"]
    for model in models:
        for term in model.terms:
            lines += _input(term, model.point)
    if coverage.k:
        lines += ["", f"coverage: {{k: {coverage.k:.12g}}}"]
    elif coverage.probability:
        lines += ["", f"coverage: {{probability: {coverage.probability:g} %}}"]
    return "\n".join(lines) + "\n"
