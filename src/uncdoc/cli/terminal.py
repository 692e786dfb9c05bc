"""Messages on the terminal."""

import codecs
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from uncdoc.errors import Finding, ProjectError, Where, refusal

# Exit statuses.
DIFFERS = 1  # there are findings or differences
UNUSABLE = 2  # the input cannot be used
_PLAIN = {"−": "-", "–": "-", "±": "+/-", "√": "sqrt", "∞": "inf", "×": "x", "≤": "<=", "≥": ">=", "…": "..."}
_PLAIN |= {"°": "deg", "‘": "'", "’": "'", "Ω": "ohm", "µ": "u", "→": "->", "²": "^2", "³": "^3", "⁻": "^-"}


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    """ASCII for the character that a stream could not encode, and the position after it."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    name = unicodedata.name(character, "")
    greek = name.rpartition(" ")[2].lower() if name.startswith("GREEK") else ""
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAIN.get(character) or greek or plain or ascii(character)[1:-1], error.start + 1


def prepare_streams() -> None:
    """Make the streams spell out what they cannot encode, since a legacy Windows code page lacks √ and ρ."""
    codecs.register_error("uncdoc", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="uncdoc")


def harmless(text: str) -> str:
    """The text without control codes, so that a project cannot send the terminal a control sequence."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text)


def say(text: str) -> None:
    """Print a result, on the standard output."""
    print(harmless(text))


def warn(text: str) -> None:
    """Print a message, on the standard error."""
    print(harmless(text), file=sys.stderr)


def as_typed(path: Path) -> str:
    """A path as it is typed in a command: in quotes if it has a space."""
    return f'"{path}"' if " " in str(path) else str(path)


@contextmanager
def without_traceback(subject: str) -> Iterator[None]:
    """The last resort: a fault of ours still ends in a message. UNCDOC_TRACEBACK=1 shows where it is."""
    try:
        yield
    except ProjectError:
        raise
    except MemoryError:
        raise refusal(Where(subject, 0), "Memory ran out.", "Use fewer trials, points or rows.") from None
    except Exception as error:
        if os.environ.get("UNCDOC_TRACEBACK"):
            raise
        cause = f"uncdoc failed, through a fault of its own ({type(error).__name__}: {str(error)[:200]})."
        raise refusal(Where(subject, 0), cause, "Please report it, with the project.") from None


def print_problems(error: ProjectError, prefix: str = "") -> None:
    """Print each problem with its place and its remedy."""
    for problem in error.problems:
        warn(f"{prefix}{problem.where}: error: {problem.cause} {problem.remedy}")


def print_warnings(warnings: Iterable[str]) -> None:
    """Print each warning."""
    for warning in warnings:
        warn(f"warning: {warning}")


def print_findings(findings: Iterable[Finding], prefix: str = "") -> int:
    """Print the findings, and give the number of those that are open."""
    count = 0
    for finding in findings:
        kind = "accepted finding" if finding.accepted else "finding"
        warn(f"{prefix}{finding.where}: {kind} [{finding.code}]: {finding.message}")
        if not finding.accepted:
            count += 1
    return count
