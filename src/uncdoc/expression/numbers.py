"""Numbers as people type them."""

import math
import re
from typing import Literal

from uncdoc.errors import Invalid, quoted

DecimalSign = Literal[".", ","]

_PLAIN = str.maketrans("−–‐‑\u00a0\u202f\u2009\u2007\t", "----     ")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
    (?: 10\^\(?(?P<power>[-+]?\d+)\)?
      | (?P<digits> (?: \d{1,3}(?:[ '’]\d{3})+(?![\d/]) | \d+ | (?=[.,]\d) )
                    (?: [.,]\d{3}(?:\ \d{3})*\ \d{1,3}(?![\d/^]) | (?:[.,]\d+)+ | \.(?![\d.]) )? )
        (?: [eE](?P<e>[-+]?\d+) | \ ?[×x*·⋅]\ ?10\^\(?(?P<ten>[-+]?\d+)\)? )? )""",
    re.VERBOSE | re.ASCII,
)
# A whole number whose thousands are grouped with a point, or with a comma.
_GROUPED = {sign: re.compile(rf"[1-9]\d{{0,2}}(\{sign}\d{{3}})+") for sign in ".,"}


def plain_text(text: str) -> str:
    """Typographic minus signs, spaces and superscripts in their ASCII forms."""
    if text.isascii() and "\t" not in text:
        return text.strip()
    raised = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), text)
    return raised.translate(_PLAIN).strip()


def split_number(text: str, decimal: DecimalSign | None = None) -> tuple[float, str]:
    """The number that starts `text`, and what follows it.

    Without `decimal`, a point is the decimal sign, and so is a comma that cannot be grouping thousands.
    """
    plain = plain_text(text)
    match = _NUMBER.match(plain)
    if not match or not (match["digits"] or match["power"]):
        raise Invalid(f"{quoted(text)} does not start with a number.", "Write it like 12.5 or 1.2e-3.")
    digits = _decimal_point(match["digits"], decimal) if match["digits"] else "1"
    exponent = match["power"] or match["e"] or match["ten"] or "0"
    number = float(f"{match['sign']}{digits}e{exponent}")
    if not math.isfinite(number) or (number == 0 and float(digits) != 0):
        raise Invalid(f"{quoted(text)} is too large or too small to compute with.", "Check its exponent.")
    return number, plain[match.end() :].strip()


def parse_number(text: str, decimal: DecimalSign | None = None) -> float:
    """A number that has nothing after it."""
    number, rest = split_number(text, decimal)
    if rest:
        raise Invalid(f"{quoted(text)} is not a plain number.", f"Remove {quoted(rest)}.")
    return number


def _decimal_point(typed: str, decimal: DecimalSign | None) -> str:
    """The digits with a point as their decimal sign, and without any grouping of thousands."""
    digits = re.sub("[ '’]", "", typed)
    signs = [character for character in digits if character in ".,"]
    if not signs:
        return digits
    last = signs[-1]
    could_group = bool(_GROUPED[last].fullmatch(typed))
    if could_group and (len(signs) > 1 or (decimal and decimal != last)):
        return digits.replace(last, "")
    if could_group and last == "," and decimal is None:
        raise Invalid(
            f"The comma in '{typed}' is ambiguous: it may be a decimal sign or group thousands.",
            f"Write {digits.replace(',', '.')} or {digits.replace(',', '')}.",
        )
    whole, _, fraction = digits.rpartition(last)
    other = "," if last == "." else "."
    if len(signs) > 1 and not _GROUPED[other].fullmatch(whole):
        raise Invalid(f"{quoted(typed)} has too many points or commas.", "Use one decimal sign.")
    return f"{whole.replace(other, '')}.{fraction}"
