"""What an assessor would query in a budget."""

import math
from collections.abc import Iterator

from uncdoc.errors import Finding, Where, listed, nearest
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.components import SizedTerm
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.results import MATERIAL, Result
from uncdoc.evaluation.state import State
from uncdoc.expression.algebra import literal
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.tree import Name, Product, Sum, names, walk
from uncdoc.gum.rounding import round_result
from uncdoc.project.load import Project

_DOUBTS = {
    "share-of-degrees": "is read as a share of the number of degrees, not of the absolute temperature. "
    "Say which is meant with a formula: '= 0.001 * kelvin(reading)' or '= 0.001 * celsius(reading)'.",
    "bare-number": "has no unit, so it is read as a pure number and not in the unit of its input. Write the unit.",
}


def source_findings(project: Project, budget: Budget) -> Iterator[Finding]:
    cited: list[tuple[str, str, Where, bool]] = [
        ("The model", budget.spec.source, budget.spec.at("source"), False)
    ]
    cited += [
        (f"The constant '{n}'", c.source, budget.spec.at("constants", n), True)
        for n, c in budget.spec.constants.items()
    ]
    cited += [("A correlation", stated.source, stated.where, False) for stated in budget.spec.correlations]
    for name, item in budget.inputs.items():
        components = [term.component for term in item.terms]
        if all(component.source != item.spec.source for component in components):
            cited.append((f"The input '{name}'", item.spec.source, item.spec.at("source"), False))
        for c in components:
            owner = f"instrument '{c.instrument}'" if c.instrument else f"'{name}'"
            cited.append((f"The component '{c.name}' of {owner}", c.source, c.where, c.needs_source))
    for what, source, where, needed in cited:
        if needed and not source:
            message = f"{what} has no source. Name a certificate or reference with 'source:'."
            yield Finding("source-missing", where, message, budget.id)
        elif source and not project.has_source(source):
            hint = nearest(source, [*project.spec.references, *project.certificates])
            message = f"{what} cites '{source}', which is neither a certificate nor a reference. {hint}"
            yield Finding("source-unknown", where, message.strip(), budget.id)


def writing_findings(state: State) -> Iterator[Finding]:
    """Things that are valid as written, but are more often slips."""
    budget = state.budget
    sized = [(n, t) for n, item in budget.inputs.items() for t in item.terms if isinstance(t, SizedTerm)]
    used = {name for slopes in state.sensitivities.values() for name in slopes}
    used.update(name for _, term in sized for name in names(term.size.node))
    for name, item in budget.inputs.items():
        if name not in used and (item.terms or item.origin):
            message = f"No output depends on '{name}', so its uncertainty is left out. Use it or remove it."
            yield Finding("input-unused", budget.spec.at("inputs", name), message, budget.id)
        if item.readings and (empty := item.readings.empty_lines):
            lines = listed([*map(str, empty[:10]), *["more"] * (len(empty) > 10)])
            message = f"'{name}' has no reading on line {lines}; the others are used."
            yield Finding("reading-missing", Where(item.readings.file, empty[0]), message, budget.id)
    for name, term in sized:
        if term.size.doubt:
            message = f"The size '{term.size.text}' of '{name}' {_DOUBTS[term.size.doubt]}"
            yield Finding(term.size.doubt, term.component.where, message, budget.id)
    for name, output in budget.outputs.items():
        node = budget.model.equations[name]
        factors = node.factors if isinstance(node, Product) and output.unit.is_share else ()
        if any(side > 0 and literal(factor) == round(1 / output.unit.factor) for side, factor in factors):
            message = (
                f"'{name}' is multiplied by {1 / output.unit.factor:.0f} in the model and again to be shown in "
                f"{output.unit.text}. Remove the factor: the unit does that."
            )
            yield Finding("percent-twice", budget.equations.places[name], message, output.id)


def correction_findings(state: State) -> Iterator[Finding]:
    """A correction typed in °C is a point by the rules, and would shift a sum by 273.15 K."""
    budget = state.budget
    near_zero = {
        name: item
        for name, item in budget.inputs.items()
        if item.unit.scale in ("°C", "°F") and (item.terms or item.reading != item.unit.offset)
        if abs(item.unit.from_si(item.reading)) <= 3
    }
    for node in (node for tree in budget.model.equations.values() for node in walk(tree) if near_zero):
        terms = [term for _, term in node.terms] if isinstance(node, Sum) else []
        for name in (term.name for term in terms if isinstance(term, Name) and term.name in near_zero):
            others = [abs(float(evaluate(term, state.values))) for term in terms]
            if any(other > 50 and abs(other - state.values[name]) > 10 for other in others):
                message = (
                    f"'{name}' is read as a temperature near 0 {near_zero[name].unit.scale}, not as a correction. "
                    "If it is a correction or a difference, write it in K; if not, accept this finding."
                )
                yield Finding("correction-in-degrees", near_zero[name].spec.where, message, budget.id)


def shared_findings(engine: Engine) -> Iterator[Finding]:
    labels: dict[str, list[SizedTerm]] = {}
    for state in engine.nominal.values():
        for term in (term for item in state.budget.inputs.values() for term in item.terms):
            if isinstance(term, SizedTerm) and term.component.shared:
                labels.setdefault(term.component.shared, []).append(term)
    for label, (first, *others) in labels.items():
        if not others and not engine.project.only:
            hint = nearest(label, (other for other in labels if other != label))
            message = f"Only one component is shared as '{label}', so it is correlated with nothing. {hint}"
            yield Finding("shared-alone", first.component.where, message.strip(), label)
        for term in others:
            a, b = first.source, term.source
            if (a.distribution, a.dof, a.random) != (b.distribution, b.dof, b.random):
                message = (
                    f"The error shared as '{label}' has another distribution, dof or 'random' here than at "
                    f"{first.component.where}. The first in each chain is used; make them agree."
                )
                yield Finding("shared-mismatch", term.component.where, message, label)


def method_findings(state: State, result: Result) -> Iterator[Finding]:
    output, simulation = result.output, result.simulation
    if doubted := [name for name, (_, agrees) in result.numerical.items() if not agrees]:
        message = (
            f"A numerical derivative does not confirm the sensitivity of {output.id} to {listed(doubted)}: "
            "the model has a step or a corner at this value."
        )
        yield Finding("sensitivity-unconfirmed", output.where, message, output.id)
    if simulation and simulation.failed:
        message = (
            f"{output.id} has no value in {simulation.failed} of {simulation.trials} Monte Carlo trials: the inputs "
            "reach values at which the model is not defined. The Monte Carlo figures describe the rest."
        )
        yield Finding("monte-carlo-failed-trials", output.where, message, output.id)
    if result.method != "monte-carlo" and (reason := _inadequacy(state, result)):
        code, message, remedy = reason
        if simulation:
            message += f" Monte Carlo gives {_interval(*simulation.symmetric, result)}, against"
            message += f" {_interval(result.value - result.U, result.value + result.U, result)}."
        yield Finding(code, output.where, f"{message} {remedy}", output.id)


def _interval(low: float, high: float, result: Result) -> str:
    width = (result.simulation.u if result.simulation and not result.u else result.u) or abs(high - low)
    ends = [round_result(end, width) for end in (low, high)]
    texts = [end.value + (f"e{end.exponent}" if end.exponent else "") for end in ends]
    return f"[{texts[0]}, {texts[1]}]" + (
        f" {result.unit.text.replace('^3', '³').replace('^2', '²')}" if result.unit.parts else ""
    )


def _inadequacy(state: State, result: Result) -> tuple[str, str, str] | None:
    name, simulation = result.output.id, result.simulation
    if simulation and simulation.validated:
        return None
    added = abs(result.second_order) if result.method == "first-order" else 0.0
    floor = (1e-9 * max(abs(result.value), *(abs(row.contribution) for row in result.contributions), 0)) ** 2
    if math.isnan(added) or added > 0.1 * result.u**2 + floor:
        message = f"First order fails for {name}: the model is not linear over the range of its inputs."
        return "first-order-fails", message, "State it with 'method: monte-carlo' or 'method: second-order'."
    largest = max(state.errors[result.output.name].items(), key=lambda pair: abs(pair[1]), default=None)
    if largest and largest[0].distribution == "rectangular" and result.k > math.sqrt(3):
        rest = abs(result.u**2 - (size := float(largest[1]) / result.unit.factor) ** 2)
        if (
            result.u and rest < (0.3 * size) ** 2 and state.budget.coverage.distribution == "t"
        ):  # EA-4/02 S9.14
            message = (
                f"One rectangular source dominates {name}, so k = {result.k:.3g} overstates its uncertainty."
            )
            return (
                "dominant-rectangular",
                message,
                "'coverage: {distribution: output}' takes k from its real shape.",
            )
    if simulation and simulation.validated is False and result.discrepancy > MATERIAL:
        by = f": an end is off by {100 * result.discrepancy:.2g} % of U" if result.discrepancy < 0.99 else ""
        message = (
            f"Monte Carlo does not validate the {result.method} interval of {name} (JCGM 101, clause 8){by}."
        )
        few = [row.input for row in result.contributions if row.dof < 10 and row.share > 0.02]
        if few and added < 0.01 * result.u**2:
            message += (
                f" The cause is the few degrees of freedom of {listed(dict.fromkeys(few))}, not the model."
            )
        return "first-order-fails", message, "'method: monte-carlo' states that result instead."
    return None
