"""Whether a result compares an indication with a reference, as the form of its equations shows.

Nothing here looks at how large a value is, so no placeholder can change the answer.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.algebra import literal
from uncdoc.expression.calculus import gradient
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.tree import Call, Name, Node, Power, Product, Sum, names, substitute

_MOST_STEPS = 2000  # through equations and budgets; a model larger than that is taken as a plain value
_ONLY_DECLARE = ("kelvin", "celsius", "absolute", "gauge")  # functions that name a scale and compute nothing


@dataclass(frozen=True)
class Piece:
    """A part of an equation of one budget."""

    budget: str
    node: Node

    @property
    def qualified(self) -> Node:
        """With every name as budget.name."""
        return substitute(self.node, {name: Name(f"{self.budget}.{name}") for name in names(self.node)})


@dataclass(frozen=True)
class Side:
    """What is added in a comparison, or what is subtracted."""

    pieces: tuple[Piece, ...]
    carriers: tuple[Variable, ...]  # the inputs and constants that set its magnitude


@dataclass(frozen=True)
class Sides:
    """A result of the form x − r, (x − r)/r, x/r − 1 or x/r, with any corrections."""

    plus: Side
    minus: Side
    is_relative: bool  # the difference is divided by one of its sides
    scale: Side | None = None  # what else it is divided by, such as a span
    divisor: tuple[Piece, ...] = ()  # of a relative error
    is_factor: bool = False  # it is the plain ratio, as a calibration factor is

    @property
    def compared(self) -> tuple[Variable, ...]:
        """The inputs and constants that set the magnitude of either side."""
        return (*self.plus.carriers, *self.minus.carriers)

    @property
    def is_difference(self) -> bool:
        """Whether it has the unit of its sides."""
        return not (self.is_relative or self.scale or self.is_factor)


class _TooLarge(Exception):
    """Following the names has taken too many steps."""


# A term with its sign, or a factor with its power: 1 or −1.
_Signed = tuple[int, Piece]


def find_sides(engine: Engine, output: Output, *, is_error: bool) -> Sides | None:
    """The two sides that a result compares, if any. `is_error` where a file declares it an error or correction."""
    try:
        return _Expander(engine, is_error=is_error).sides(output)
    except (_TooLarge, RecursionError):
        return None


def carriers_of(engine: Engine, budget: str, name: str) -> tuple[Variable, ...]:
    """The inputs and constants that set the magnitude of any name."""
    try:
        return _Expander(engine).side([Piece(budget, Name(name))]).carriers
    except (_TooLarge, RecursionError):
        return ()


def slope_by(engine: Engine, output: Output, name: str) -> Node | None:
    """The derivative of a result by a name (budget.name) that it is computed from, over other such names."""
    try:
        whole = _Expander(engine).written_out(Piece(output.budget, Name(output.name)), name)
    except (_TooLarge, RecursionError):
        return None
    return gradient(whole).get(name)


class _Expander:
    """Follows names through equations and earlier budgets."""

    def __init__(self, engine: Engine, *, is_error: bool = False) -> None:
        self.engine = engine
        self.is_error = is_error
        self.steps = 0

    def sides(self, output: Output) -> Sides | None:
        """The sides of the first form that the result has."""
        terms = self._terms(Piece(output.budget, Name(output.name)))
        is_number = output.unit.dimension == NUMBER
        if output.unit.is_ratio and (scaled := self._difference_of_fractions(terms)):
            return scaled
        if is_number and (ratio := self._ratio(terms)):
            return ratio
        if difference := self._difference(terms):
            return difference
        if self.is_error:
            return self._difference_of_placeholders(terms)
        return self._factor(terms) if is_number else None

    def _difference_of_fractions(self, terms: list[_Signed]) -> Sides | None:
        """The sides where each is over a span of its own, as in (I − I_0)/I_span − p/span."""
        found = self._difference(terms)
        if not found:
            return None
        sides: list[Side] = []
        spans: list[Variable] = []
        for side in (found.plus, found.minus):
            divisors = []
            for piece in side.pieces:
                divisors += _having(self._factors(piece), -1)
            span = self.side(divisors).carriers
            if not span or any(self._is_live(one) or one.unit.dimension == NUMBER for one in span):
                return None
            spans += span
            sides.append(Side(side.pieces, tuple(one for one in side.carriers if one not in span)))
        return Sides(sides[0], sides[1], is_relative=False, scale=Side((), tuple(spans)))

    def _is_live(self, variable: Variable) -> bool:
        """Whether it is measured or varied, as a span is not."""
        item = self.engine.budget(variable.budget).inputs.get(variable.name)
        return bool(item and (item.terms or item.is_varied))

    def _difference_of_placeholders(self, terms: list[_Signed]) -> Sides | None:
        """The sides of a declared error. Where a side has only zeros, its first stands for a reading."""
        found = [self.side(_having(terms, 1)), self.side(_having(terms, -1))]
        if len(terms) > 2 and not any(side.carriers for side in found):
            return None  # a sum of corrections
        for index, sign in enumerate((1, -1)):
            zeros = [self._defined(piece) for piece in _having(terms, sign) if self._is_zero(piece)]
            if zeros and not found[index].carriers:
                variable = self.engine.given(zeros[0].budget, names(zeros[0].node)[0])
                found[index] = Side((zeros[0],), (variable,))
        plus, minus = found
        return Sides(plus, minus, is_relative=False) if plus.carriers and minus.carriers else None

    def _factor(self, terms: list[_Signed]) -> Sides | None:
        """The sides of x/r."""
        carrying = [piece for _, piece in terms if self._carriers(piece)]
        if len(carrying) != 1:
            return None
        factors = self._factors(carrying[0])
        above = self.side(_having(factors, 1))
        below = self.side(_having(factors, -1))
        if not (above.carriers and below.carriers):
            return None
        return Sides(above, below, is_relative=False, is_factor=True)

    def _difference(self, terms: list[_Signed]) -> Sides | None:
        """The sides of x − r."""
        plus = self.side(_having(terms, 1))
        minus = self.side(_having(terms, -1))
        return Sides(plus, minus, is_relative=False) if plus.carriers and minus.carriers else None

    def _ratio(self, terms: list[_Signed]) -> Sides | None:
        """The sides of x/r − 1, or of a difference that is divided by one of its sides or by a span."""
        ones = {sign for sign, piece in terms if literal(piece.node) == 1}
        for index, (sign, piece) in enumerate(terms):
            if any(other == -sign and self._carriers(earlier) for other, earlier in terms[:index]):
                return None  # the ratio is the reference of a difference, as in w − (m_1 − m_2)/m_1
            factors = self._factors(piece)
            above = _having(factors, 1)
            divisors = tuple(_having(factors, -1))
            below = self.side(divisors)
            if not below.carriers:
                continue
            if -sign in ones:  # x/r − 1, or 1 − r/x
                numerator = self.side(above)
                plus, minus = (numerator, below) if sign > 0 else (below, numerator)
                return Sides(plus, minus, is_relative=True, divisor=divisors) if numerator.carriers else None
            if len(above) == 1 and (found := self._difference(self._terms(above[0], sign))):
                is_relative = any(self._is_side(below, side) for side in (found.plus, found.minus))
                scale = None if is_relative else Side(divisors, below.carriers)
                return Sides(found.plus, found.minus, is_relative=is_relative, scale=scale, divisor=divisors)
        return None

    def _is_side(self, divisor: Side, side: Side) -> bool:
        """Whether the divisor is that side. A span that stands in both does not make it so."""
        common = [variable for variable in side.carriers if variable in divisor.carriers]
        return len(common) == len(side.carriers) or any(map(self._is_live, common))

    def side(self, pieces: Iterable[Piece]) -> Side:
        """The side that these pieces make, without those that are only corrections."""
        carrying = {piece: self._carriers(piece) for piece in pieces}
        carriers = dict.fromkeys(variable for found in carrying.values() for variable in found)
        return Side(tuple(piece for piece, found in carrying.items() if found), tuple(carriers))

    def _carriers(self, piece: Piece) -> list[Variable]:
        """The inputs and constants that set a piece's magnitude."""
        piece = self._defined(piece)
        match piece.node:
            case Name(name):
                return self._variable(piece.budget, name)
            case Product():
                found = []
                for _, factor in self._factors(piece):
                    found += self._carriers(factor)
                # A product with a correction of zero is a correction itself.
                is_zero = any(map(self._is_zero, _having(self._factors(piece), 1)))
                return [] if is_zero else found
            case Power(base, exponent) if literal(exponent) is not None:
                return self._carriers(Piece(piece.budget, base))
            case Call(function, (argument,)) if function.name == "sqrt":
                return self._carriers(Piece(piece.budget, argument))
            case Sum():
                terms = self._terms(piece)
                if any(literal(term.node) for _, term in terms):
                    return []  # a factor such as 1 + alpha * dt
                carriers = [variable for _, term in terms for variable in self._carriers(term)]
                return [*self._placeholder(terms[0][1], carriers), *carriers]
        return []

    def _placeholder(self, first: Piece, others: list[Variable]) -> list[Variable]:
        """A zero that stands for a reading in an error: only constants are taken from it, as in I − I_0."""
        if not (self.is_error and others and self._is_zero(first)) or any(map(self._is_live, others)):
            return []
        zero = self._defined(first)
        return [self.engine.given(zero.budget, names(zero.node)[0])]

    def _variable(self, budget: str, name: str) -> list[Variable]:
        own = self.engine.budget(budget)
        if name in own.model.equations or self._is_zero(Piece(budget, Name(name))):
            return []
        return [self.engine.given(budget, name)]

    def _is_zero(self, piece: Piece) -> bool:
        """Whether the file gives it as zero, and nothing replaces that."""
        piece = self._defined(piece)
        if not isinstance(piece.node, Name):
            return False
        item = self.engine.budget(piece.budget).inputs.get(piece.node.name)
        return bool(item and item.spec.value and item.reading == 0 and not item.is_varied)

    def written_out(self, piece: Piece, kept: str) -> Node:
        """One expression over inputs and constants, and the name `kept`, each as budget.name."""
        meanings = {}
        for name in names(piece.node):
            own = Piece(piece.budget, Name(name))
            defined = own if own.qualified == Name(kept) else self._defined(own)
            meanings[name] = own.qualified if defined == own else self.written_out(defined, kept)
        return substitute(piece.node, meanings)

    def _terms(self, piece: Piece, sign: int = 1) -> list[_Signed]:
        """The terms of a piece, through every sum within it."""
        defined = self._defined(piece)
        if not isinstance(defined.node, Sum):
            return [(sign, piece)]
        terms = []
        for own, term in defined.node.terms:
            terms += self._terms(Piece(defined.budget, term), sign * own)
        return terms

    def _factors(self, piece: Piece, power: int = 1) -> list[_Signed]:
        """The factors of a piece, through every product within it."""
        defined = self._defined(piece)
        if not isinstance(defined.node, Product):
            return [(power, piece)]
        factors = []
        for own, factor in defined.node.factors:
            factors += self._factors(Piece(defined.budget, factor), power * own)
        return factors

    def _defined(self, piece: Piece) -> Piece:
        """What a name stands for, as far as equations and 'from' say."""
        while True:
            self.steps += 1
            if self.steps > _MOST_STEPS:
                raise _TooLarge
            budget, node = self.engine.budget(piece.budget), piece.node
            if isinstance(node, Call) and node.function.name in _ONLY_DECLARE:
                piece = Piece(piece.budget, node.arguments[0])
            elif not isinstance(node, Name) or node.name in budget.spec.guess:
                return piece
            elif node.name in budget.model.equations:
                piece = Piece(piece.budget, budget.model.equations[node.name])
            else:
                item = budget.inputs.get(node.name)
                if not item or not item.origin or item.on_curve:
                    return piece
                piece = Piece(item.origin.budget, Name(item.origin.name))


def _having(parts: list[_Signed], sign: int) -> list[Piece]:
    """The terms with this sign, or the factors with this power."""
    return [piece for own, piece in parts if own == sign]
