"""Which unknown each equation in its published form is solved for."""

from collections.abc import Collection, Container, Mapping, Sequence
from itertools import islice

from uncdoc.errors import Invalid
from uncdoc.expression.tree import Node, names, substitute, walk
from uncdoc.gum.loops import strong_components

_MOST_NODES = 500  # an expression can double with each equation that is put into it


def paired(candidates: Sequence[Sequence[str]]) -> Mapping[int, str]:
    """An unknown of its own for as many equations as can have one. `candidates` has the unknowns in each."""
    owners: dict[str, int] = {}

    def claim(equation: int, tried: set[str]) -> bool:
        """Find the equation an unknown: a free one first, or else one whose owner can take another."""
        for name in sorted(candidates[equation], key=lambda name: name in owners):
            if name in tried:
                continue
            tried.add(name)
            if name not in owners or claim(owners[name], tried):
                owners[name] = equation
                return True
        return False

    for equation in range(len(candidates)):
        claim(equation, set())
    return {equation: name for name, equation in owners.items()}


def written_out(
    equations: Mapping[str, Node], unknowns: Collection[str], guessed: Container[str]
) -> dict[str, Node]:
    """The equations that depend on an unknown, each in terms of the unknowns themselves."""
    arguments = {name: names(node) for name, node in equations.items() if name not in guessed}
    found: dict[str, Node] = {}
    for name, *others in strong_components(arguments):
        if others or not any(used in found or used in unknowns for used in arguments[name]):
            continue
        node = substitute(equations[name], found)
        if len(list(islice(walk(node), _MOST_NODES))) == _MOST_NODES:
            raise Invalid(
                f"The equations that lead from an unknown to '{name}' are too long to be solved for it.",
                "Write the equation as 'name = expression', with a 'guess'.",
            )
        found[name] = node
    return found
