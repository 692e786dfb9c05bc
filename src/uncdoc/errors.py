"""Errors, which stop a run, and findings, which are printed in the document."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches


@dataclass(frozen=True, order=True)
class Where:
    """A place in a user's file. The path is relative to the project, with forward slashes."""

    file: str
    line: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True, order=True)
class Problem:
    """Input that cannot be used: where it is, why, and what to do about it."""

    where: Where
    cause: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.where}: {self.cause} {self.remedy}"


@dataclass(frozen=True)
class Finding:
    """Something an assessor would query. `accepted` is the project's written reason for living with it."""

    code: str
    where: Where
    message: str
    subject: str = ""  # what it concerns: `budget.output`, or a certificate's id
    accepted: str = ""
    # The rest comes from the catalogue in `uncdoc.findings`, and is no part of the API.
    statement: str = field(default="", repr=False, compare=False)  # the sentence for the document's reader
    concerns: str = field(default="", repr=False, compare=False)  # the part of the dossier that it is about
    doubts: tuple[str, ...] = field(default=(), repr=False, compare=False)  # which aspects of that part
    flag: str = field(default="", repr=False, compare=False)  # two or three words beside a certificate


class ProjectError(Exception):
    """Every problem found in one run."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(sorted(set(problems)))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class Invalid(ValueError):
    """A cause and its remedy, from code that does not know the file. `located` adds the place."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause} {self.remedy}"


def refusal(where: Where, cause: str, remedy: str) -> ProjectError:
    """The error to raise for a single problem."""
    return ProjectError([Problem(where, cause, remedy)])


@contextmanager
def located(where: Where, context: str = "") -> Iterator[None]:
    """Give an `Invalid` that the block raises its file and line. `context` goes before the cause."""
    try:
        yield
    except Invalid as error:
        raise refusal(where, context + error.cause, error.remedy) from None


class Problems:
    """Gathers problems, so that one run reports them all."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, where: Where, cause: str, remedy: str) -> None:
        """Record one problem."""
        self.found.append(Problem(where, cause, remedy))

    @contextmanager
    def at(self, where: Where, context: str = "") -> Iterator[None]:
        """Record what the block raises, and carry on after it."""
        try:
            yield
        except Invalid as error:
            self.add(where, context + error.cause, error.remedy)
        except ProjectError as error:
            self.found.extend(error.problems)

    def raise_any(self) -> None:
        """Raise a `ProjectError` with all the problems so far, if there are any."""
        if self.found:
            raise ProjectError(self.found)


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a misspelling of."""
    names = list(known)
    close = get_close_matches(name, names, n=1, cutoff=0.75)
    if close:
        return close[0]
    by_case = {candidate.lower(): candidate for candidate in sorted(names)}  # lower case wins: mm, not Mm
    close = get_close_matches(name.lower(), by_case, n=1, cutoff=0.5)
    return by_case[close[0]] if close else None


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence offering the closest known name, with a space after it, or nothing."""
    meant = closest(name, known)
    return "" if meant is None else f"Did you mean '{meant}'? "


def listed(items: Iterable[str], last: str = "and") -> str:
    """The items as a phrase: `a, b and c`."""
    words = list(items)
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def first_of(items: Sequence[str], most: int) -> str:
    """The first few items as a phrase, with a count of the rest: `a, b and 3 more`."""
    if len(items) <= most:
        return listed(items)
    return listed([*items[:most], f"{len(items) - most} more"])


def quoted(text: str, most: int = 80) -> str:
    """A user's text in quotes for a message, cut short if it is long."""
    return f"'{text}'" if len(text) <= most else f"'{text[:most]}…'"
