"""What a relative CMC is a share of: the result, or for an error of indication the reading."""

from collections.abc import Mapping
from dataclasses import dataclass

from uncdoc.assessment.cmc.axes import Axis
from uncdoc.assessment.cmc.statements import Ranges
from uncdoc.assessment.indication import Named, find_named, is_relative, is_term
from uncdoc.errors import Invalid, ProjectError
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array


@dataclass(frozen=True)
class Base:
    output: Output
    reading: Named | None = None
    is_one: bool = False  # the result is a relative error

    @property
    def words(self) -> str:
        return "" if self.is_one else " of the reading" if self.reading else " of the value"

    def at(self, states: Mapping[str, State]) -> Array:
        """In SI."""
        if self.reading:
            return states[self.reading.budget].values[self.reading.name] - self.reading.unit.offset
        return scalar(1) if self.is_one else states[self.output.budget].value(self.output.name)


def find_base(engine: Engine, output: Output, axes: tuple[Axis, ...], declared: Ranges | None) -> Base:
    """Only the project's certificate can tell that a result is an error."""
    issued = engine.project.spec.calibration
    ranged = [Named(v.budget, v.name, v.unit) for axis in axes if (v := axis.variable)]
    terms = [named for named in ranged if is_term(engine, output, named)]
    if not (issued and issued.output == output.id and issued.kind != "value") or output.unit.is_share:
        _refuse_unclear_reading(engine, output, terms, declared)
        return Base(output)
    try:
        against = find_named(engine, output.budget, issued.against) if issued.against else None
    except Invalid:
        raise ProjectError([]) from None  # the certificate's own problems say why
    if is_relative(engine, output, against):
        return Base(output, is_one=True)
    if against and not against.unit.dimension.matches(output.unit.dimension):
        against = None
    # The range may move the reference, while the certificate is stated against the indication.
    return Base(output, against if against in ranged or not terms else terms[0])


def _refuse_unclear_reading(
    engine: Engine, output: Output, terms: list[Named], declared: Ranges | None
) -> None:
    claims = [claim for _, claim in declared.parts] if declared else []
    if not any(term.of == "reading" for claim in claims for term in claim.terms):
        return
    for named in terms:
        reading = float(engine.nominal[named.budget].values[named.name]) - named.unit.offset
        if abs(output.value - output.unit.offset) < 0.1 * abs(reading):
            raise Invalid(
                f"{output.id} is a small difference, so 'of reading' may be of it or of '{named.name}'.",
                f"Write 'of {named.name}' for an error of indication, or 'of value'.",
            )
