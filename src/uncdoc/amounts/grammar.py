"""The one grammar of amounts: 0.04 K, 0.1 % of reading + 2 mbar, Q[0.05 µm, 0.9 ppm of L]."""

import re
from collections.abc import Container
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TypeVar

from uncdoc.errors import Invalid, quoted
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.units import Quantity, Unit, parse_quantity

T = TypeVar("T")

_READING_WORDS = ("reading", "rdg", "measured_value", "rate")
_GREATER = re.compile(r"(?i)[,;]?\s*\(?whichever is (greater|larger)\)?$")
_PLUS = re.compile(r"(?<=\S)(?<!\d[eE])\s*\+\s*(?=±?\s*[\d.])")
_PLUS_OR_MINUS = re.compile(r"^(±|\+/?-)\s*")
_FACTOR = re.compile(r"(.*\S)\s+([*×·/])\s+([^\W\d][\w.-]*)")
_WITHOUT_OF = re.compile(r"(%|ppm)\s*(FS|rdg|RDG|reading|span|range)$")  # as data sheets have it
_DIGITS = re.compile(r"(?i)([\d.]+)\s*(?:digits?|dgts?\.?|LSD)")
_BRACKETED = re.compile(r"(?:±|\+/?-)\s*\(([^()]*)\)")
_QUALIFIER = re.compile(r"(?i)(.*?\S)\s+\(?(absolute|abs\.?|relative|rel\.?)\)?")
_FORMS = (
    "Write it like 0.02 %, 0.1 µm + 2 ppm of L, or Q[0.1 µm, 0.002 µm/mm * L], or start a formula with '='."
)


class Said(StrEnum):
    """What the writer said a percentage is of."""

    NOTHING = ""
    VALUE = "of value"
    READING = "of reading"
    ABSOLUTE = "absolute"
    NAME = "of"


class Rule(StrEnum):
    """How the sums of an amount are joined."""

    SUM = "sum"  # there is only one
    GREATER = "greater"
    ROOT_SUM_SQUARE = "root-sum-square"


@dataclass(frozen=True)
class Term(Quantity):
    """A quantity with the words that follow it. Its `text` includes them."""

    bare: str = ""  # the number and unit alone
    said: Said = Said.NOTHING
    whole: str = ""  # the word after "of"
    factor: str = ""  # a name that it is multiplied or divided by
    power: int = 1  # of that factor

    def saying(self, said: Said) -> "Term":
        """The term with these words, if it is a percentage that has none."""
        if self.said or not self.unit.is_share:
            return self
        return replace(self, said=said)


@dataclass(frozen=True)
class WrittenAmount:
    """An amount in its parts, before anything is known of the quantity beside it."""

    text: str
    sums: tuple[tuple[Term, ...], ...]
    rule: Rule = Rule.SUM

    @staticmethod
    def of(term: Term) -> "WrittenAmount":
        """The amount that is just one term."""
        return WrittenAmount(term.text, ((term,),))

    @property
    def terms(self) -> list[Term]:
        """All its terms, in the order in which they are written."""
        return [term for terms in self.sums for term in terms]

    def grouped(self, items: list[T]) -> list[list[T]]:
        """One item for each term, divided into the amount's sums."""
        groups = []
        start = 0
        for terms in self.sums:
            groups.append(items[start : start + len(terms)])
            start += len(terms)
        return groups

    def joined(self, texts: list[str]) -> str:
        """One text for each term, joined as the amount joins them."""
        sums = [" + ".join(group) for group in self.grouped(texts)]
        if len(sums) == 1:
            return sums[0]
        if self.rule is Rule.GREATER:
            return " or ".join(sums) + ", whichever is greater"
        return f"Q[{', '.join(sums)}]"

    def __str__(self) -> str:
        return self.joined([term.text for term in self.terms])


def as_term(quantity: Quantity) -> Term:
    """A quantity as a term, with no words after it unless it is one already."""
    if isinstance(quantity, Term):
        return quantity
    return Term(quantity.number, quantity.unit, quantity.text, bare=quantity.text)


def can_be_share(unit: Unit) -> bool:
    """Whether an amount in this unit may be relative: %, ppm and the like, or a quotient such as µV/V."""
    return unit.is_share or unit.is_quotient


def parse_amount(text: str, factors: Container[str] = ()) -> WrittenAmount:
    """An amount in its terms.

    `factors` are the names that a term may be multiplied or divided by; any other is taken for a unit.
    """
    if bracketed := _BRACKETED.fullmatch(text):
        return replace(parse_amount(bracketed[1], factors), text=text)
    rule, parts = _split_into_sums(text)
    sums = []
    for part in parts:
        sums.append(tuple(parse_term(term, factors) for term in _PLUS.split(part)))
    amount = WrittenAmount(text, tuple(sums), rule)
    for term in amount.terms:
        if term.number < 0:
            raise Invalid(f"The amount {quoted(term.text)} is negative.", "Give it without a sign.")
    return amount


def _split_into_sums(text: str) -> tuple[Rule, list[str]]:
    """How an amount joins its sums, and the text of each."""
    if inside := re.fullmatch(r"Q\s*\[(.*)\]", text):
        return Rule.ROOT_SUM_SQUARE, re.split(r",\s+|;", inside[1])
    if greater := _GREATER.search(text):
        return Rule.GREATER, re.split(r"\s+or\s+", text[: greater.start()])
    if re.search(r"\sor\s", text):
        raise Invalid(f"{quoted(text)} does not say which applies.", "End it with 'whichever is greater'.")
    return Rule.SUM, [text]


def parse_term(text: str, factors: Container[str] = ()) -> Term:
    """One term, which may be negative, as a certificate's correction may."""
    text = _PLUS_OR_MINUS.sub("", text.strip())
    if digits := _DIGITS.fullmatch(text):
        return replace(_plain(digits[1]), text=text, said=Said.NAME, whole="digit")
    share, of, whole = _WITHOUT_OF.sub(r"\1 of \2", text).partition(" of ")
    if of:
        return _share_of(text, share, whole)
    if product := _FACTOR.fullmatch(text):
        quantity, operator, name = product.groups()
        if name in factors:
            return replace(_plain(quantity), text=text, factor=name, power=-1 if operator == "/" else 1)
    if qualified := _QUALIFIER.fullmatch(text):
        quantity, qualifier = qualified.groups()
        term = _plain(quantity)
        if term.unit.dimension == NUMBER:  # after a pressure, "abs" belongs to the unit
            said = Said.ABSOLUTE if qualifier.lower().startswith("abs") else Said.VALUE
            return replace(term, text=text, said=said)
    return _plain(text)


def parse_figure(text: str) -> Term:
    """A correction, an error or one point's uncertainty: a quantity, or a percentage with any words after it."""
    if text.strip().startswith(("±", "+/", "+-")):
        raise Invalid(f"{quoted(text)} is not one number and a unit.", "Write it without ±.")
    return parse_term(text)


def _plain(text: str) -> Term:
    """A term that is only a number and a unit."""
    if re.match(r"[\d.eE+-]+ ?\* ?[^\W\d]", text):
        raise Invalid(f"{quoted(text)} is a formula, not a quantity.", _FORMS)
    if re.match(r"\(?[^\W\d]\w*\s*[-+*/^(]", text):
        raise Invalid(f"{quoted(text)} is a formula, not a quantity.", f"Write '= {text}'.")
    return as_term(parse_quantity(text))


def _share_of(text: str, share: str, whole: str) -> Term:
    """The term `share of whole`."""
    term = _plain(share)
    lacks_sign = not term.unit.parts and abs(term.number) >= 1  # "2 of reading" has lost its %
    if term.unit.dimension != NUMBER or lacks_sign:
        raise Invalid(f"{quoted(text)} is not a percentage.", "Write it like 0.1 % of reading.")
    whole = whole.strip().removeprefix("the ").replace(" ", "_")
    if whole.lower() == "value":
        said = Said.VALUE
    elif whole.lower() in _READING_WORDS:
        said = Said.READING
    else:
        said = Said.NAME
    return replace(term, text=text, said=said, whole=whole)
