"""Model functions used outside their range of validity."""

from collections.abc import Iterator
from typing import NamedTuple

from uncdoc.amounts.amount import OWN
from uncdoc.errors import Finding, Where, listed
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.certificates.ranges import range_findings
from uncdoc.evaluation.inputs.components import SizedTerm
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import Call, Node, walk
from uncdoc.findings.budgets import OUTSIDE_VALIDITY
from uncdoc.findings.entry import Part
from uncdoc.project.load import Project


class FunctionCall(NamedTuple):
    """One call of a model function in a budget."""

    function: ModelFunction
    call: Call
    where: Where
    input: str  # the input in whose uncertainty it stands; nothing for a call in the model


def function_calls(budget: Budget) -> Iterator[FunctionCall]:
    """Each call of a model function: in the model's equations, and then in formulas for amounts."""
    for name, tree in budget.model.equations.items():
        yield from _calls_in(tree, budget.equations.places[name], "")
    for name, item in budget.inputs.items():
        for term in item.terms:
            if isinstance(term, SizedTerm):
                yield from _calls_in(term.size.node, term.component.where, name)


def _calls_in(tree: Node, where: Where, input_name: str) -> Iterator[FunctionCall]:
    for node in walk(tree):
        if isinstance(node, Call) and isinstance(node.function, ModelFunction):
            yield FunctionCall(node.function, node, where, input_name)


def validity_findings(project: Project, state: State) -> list[Finding]:
    """Functions, certificates and curves outside their ranges, at one point or at many."""
    findings = []
    for function, call, where, name in function_calls(state.budget):
        values = {**state.values, OWN: state.readings[name]} if name else state.values
        arguments = [evaluate(argument, values) for argument in call.arguments]
        if breaches := function.breaches(arguments, call.keywords):
            concerns = Part.BUDGET.named(state.budget.id)
            findings.append(
                OUTSIDE_VALIDITY.at(where, concerns, function=function.name, breaches=listed(breaches))
            )
    return findings + range_findings(project, state)
