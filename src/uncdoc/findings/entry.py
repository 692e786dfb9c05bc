"""An entry of the catalogue, and what a finding can concern and put in doubt."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Protocol, runtime_checkable

from uncdoc.errors import Finding, Where


class Aspect(StrEnum):
    """What a finding can put in doubt. Each verdict, and each row of a clause's table, rests on some of these."""

    METHOD = "method"
    MODEL = "model"
    SENSITIVITIES = "sensitivities"
    ESTIMATES = "estimates"
    UNCERTAINTIES = "uncertainties"
    COVARIANCES = "covariances"
    COVERAGE = "coverage"
    TRACEABILITY = "traceability"
    LIMIT = "limit"  # the limit or claim that a result is held against, and what the verdict covers
    EVIDENCE = "evidence"  # a comparison
    # The following change no figure.
    CAUTION = "caution"  # k is larger than it need be
    SOURCES = "sources"
    CONSTANTS = "constants"  # their sources
    CONFIRMATION = "confirmation"  # that the model is the one that the station runs
    CONTENT = "content"  # what a certificate must state
    OUTCOME = "outcome"  # the finding only reports a verdict


# What any verdict on a result rests on.
FIGURES = frozenset(
    {
        Aspect.METHOD,
        Aspect.MODEL,
        Aspect.SENSITIVITIES,
        Aspect.ESTIMATES,
        Aspect.UNCERTAINTIES,
        Aspect.COVARIANCES,
        Aspect.COVERAGE,
        Aspect.TRACEABILITY,
        Aspect.LIMIT,
        Aspect.EVIDENCE,
    }
)


class Part(StrEnum):
    """The kinds of thing in a dossier that a finding can concern."""

    BUDGET = "budget"
    RESULT = "result"
    SWEEP = "sweep"
    SHARED = "shared"
    CERTIFICATE = "certificate"
    REQUIREMENT = "requirement"
    TOTAL = "total"
    STATION = "station"
    CMC = "cmc"
    CALIBRATION = "calibration"
    COMPARISON = "comparison"

    def named(self, name: object = "") -> str:
        """One such thing, as `Finding.concerns` holds it: `budget/flow`."""
        return f"{self}/{name}"


@runtime_checkable
class Titled(Protocol):
    """A field that the writer knows by its id, and the reader of the document by its title."""

    @property
    def id(self) -> str:
        """What the writer of the files calls it."""

    @property
    def title(self) -> str:
        """What the document calls it."""


@dataclass(frozen=True)
class Label:
    """A field with two wordings: `id` for the writer, and `title` for the reader of the document."""

    id: str
    title: str


@dataclass(frozen=True)
class Entry:
    """One kind of finding. Its sentences have fields in braces."""

    code: str
    meaning: str  # for the manual
    doubts: tuple[Aspect, ...]
    fact: str  # what was found
    remedy: str = ""  # only the writer is told
    for_reader: str = ""  # in place of `fact`, where that speaks of keys or ids
    flag: str = ""  # a few words that mark the certificate in the document

    def worded(self, fact: str, remedy: str = "", for_reader: str = "") -> "Entry":
        """The same kind of finding in other circumstances."""
        return replace(self, fact=fact, remedy=remedy, for_reader=for_reader)

    def at(self, where: Where, concerns: str, subject: str = "", /, **fields: object) -> Finding:
        """A finding of this kind at a place in a file, with `fields` filled into its sentences.

        `concerns` is from `Part.named`. `subject` is what `accepted` names the finding by, where that is not the
        thing that it concerns.
        """
        ids = dict(fields)
        titles = dict(fields)
        for key, value in fields.items():
            if isinstance(value, Titled):
                ids[key] = value.id
                titles[key] = value.title
        return Finding(
            code=self.code,
            where=where,
            message=f"{self.fact} {self.remedy}".format(**ids).strip(),
            subject=subject or concerns.partition("/")[2],
            statement=(self.for_reader or self.fact).format(**titles).strip(),
            concerns=concerns,
            doubts=self.doubts,
            flag=self.flag,
        )


@dataclass(frozen=True)
class Occasion:
    """Operating points other than a budget's estimates, at which a finding is raised."""

    opening: str  # such as "In the sweep"
    concerns: str

    def of(self, finding: Finding) -> Finding:
        """The finding, reworded to say that it arose at these points."""
        return replace(
            finding,
            message=self._opened(finding.message),
            statement=self._opened(finding.statement),
            concerns=self.concerns,
        )

    def _opened(self, sentence: str) -> str:
        # Other first words may be the user's names, whose case matters.
        if sentence.startswith(("The ", "A ", "First ")):
            sentence = sentence[0].lower() + sentence[1:]
        return f"{self.opening}, {sentence}"
