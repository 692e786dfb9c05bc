"""Equations in the form in which they are published, each solved for one unknown (JCGM 102, 6.3)."""

from dataclasses import dataclass
from functools import cached_property

from uncdoc.expression.algebra import ZERO, multiply, negate
from uncdoc.expression.calculus import gradient
from uncdoc.expression.tree import Name, Node, Product, Sum


@dataclass(frozen=True, eq=False)
class Equality:
    """left = right, where the unknown may stand anywhere."""

    unknown: str
    left: Node
    right: Node
    written: tuple[Node, Node]  # the sides before any equations that lead to an unknown were put into them

    @cached_property
    def residual(self) -> Node:
        """The left side less the right."""
        return Sum(((1, self.left), (-1, self.right)))

    @cached_property
    def _gradient(self) -> dict[str, Node]:
        return gradient(self.residual)

    @cached_property
    def slope(self) -> Node:
        """The residual's derivative by the unknown, as a node of its own that a solver can hold fixed."""
        return Product(((1, self._gradient.get(self.unknown, ZERO)),))

    @cached_property
    def newton_step(self) -> Node:
        """An expression that equals the unknown where the equation holds, so that it is solved as a loop is."""
        return Sum(((1, Name(self.unknown)), (-1, Product(((1, self.residual), (-1, self.slope))))))

    @cached_property
    def derivatives(self) -> dict[str, Node]:
        """The unknown's derivative by each other name, by the implicit function theorem."""
        others = {name: slope for name, slope in self._gradient.items() if name != self.unknown}
        return {name: negate(multiply([(1, slope), (-1, self.slope)])) for name, slope in others.items()}
