"""What a verification has found, as answers to three questions."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from uncdoc.audit.signatures.signature import Signature

Word = Literal["yes", "no", "corrected", "partly", "unknown"]
_WORDS: dict[Word, str] = {
    "yes": "Yes.",
    "no": "No.",
    "corrected": "They did when it was made; a later uncdoc has corrected some.",
    "partly": "This could be checked only in part.",
    "unknown": "Not established.",
}
# The last line. Many read no other, so one that says "Verified" also says what was not established.
_RELEASED = (
    "Verified. It is the file that was released, its results follow from its inputs, and its pages show them."
)
_CONSISTENT = "Its results follow from its inputs, and its pages show them."
_DRAFT = f"Verified only as a draft, which has not been released. {_CONSISTENT}"
_RELEASE_UNKNOWN = (
    f"Verified only against its own inputs, and not as the file that was released. {_CONSISTENT}"
)
_FAILED = "Verification failed."
_CORRECTED = "Not verified: no edit was found, but a result has been corrected since."
_LEFT_OPEN = "Not verified, and not rejected: the answers above say what is left open."


@dataclass
class Answer:
    """The answer to one question. Any difference makes it no, and fails the verification."""

    found: Word = "unknown"
    differences: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)  # what looks like a result or a verdict, and is none

    @property
    def word(self) -> Word:
        """The answer, once the differences and what is unmatched are counted in."""
        if self.differences:
            return "no"
        return "partly" if self.unmatched else self.found

    def as_lines(self, question: str) -> list[str]:
        """The question with its answer, and an indented line for each detail."""
        details = dict.fromkeys([*self.differences, *self.unmatched, *self.notes])
        return [f"{question} {_WORDS[self.word]}", *(f"   {line}" for line in details)]

    def as_json(self) -> dict[str, Any]:
        """The answer as `verify --json` gives it."""
        return {
            "answer": self.word,
            "differences": self.differences,
            "unmatched": self.unmatched,
            "notes": self.notes,
        }


@dataclass(frozen=True)
class Corrected:
    """A result or a verdict that a later uncdoc gives otherwise."""

    subject: str
    stated: str
    now: str
    entries: tuple[str, ...]  # headings of docs/upgrading.md
    confirmed: bool  # the earlier rules give the dossier's figures again


@dataclass
class Verification:
    """The answers for one dossier."""

    file: Answer = field(default_factory=Answer)
    results: Answer = field(default_factory=Answer)
    pages: Answer = field(default_factory=Answer)
    corrections: list[Corrected] = field(default_factory=list)
    signatures: list[Signature] = field(default_factory=list)
    revision: str | None = None  # as the dossier claims
    made_by: dict[str, str] = field(default_factory=dict)  # likewise, its toolchain
    notes: list[str] = field(default_factory=list)

    @property
    def status(self) -> str:
        """`verified`, `failed` or `not-verified`. A draft, or a dossier without its record, can be verified."""
        if self.file.differences or self.results.differences or self.pages.differences:
            return "failed"
        if any(signature.intact is None for signature in self.signatures):
            return "not-verified"
        if self.results.word == "yes" and self.pages.word == "yes":
            return "verified"
        return "not-verified"

    def as_text(self) -> str:
        """What `verify` prints."""
        lines = self.file.as_lines("1. Is this the file that was released?")
        lines += self.results.as_lines("2. Do its results and verdicts follow from its inputs?")
        lines += self.pages.as_lines("3. Do its pages show those results?")
        lines += [signature.as_text() for signature in self.signatures]
        return "\n".join([*lines, *self.notes, self._conclusion()])

    def _conclusion(self) -> str:
        """The last line: what was established, and what was not."""
        if self.status == "failed":
            return _FAILED
        if self.status == "not-verified":
            is_only_corrected = self.results.word == "corrected" and self.pages.word == "yes"
            return _CORRECTED if is_only_corrected else _LEFT_OPEN
        if self.file.word == "yes":
            return _RELEASED
        if self.file.word == "no":
            return (
                f"Verified as a rebuild of revision {self.revision}, not as the file that was released. "
                f"{_CONSISTENT}"
            )
        return _DRAFT if self.revision is None else _RELEASE_UNKNOWN

    def as_json(self) -> dict[str, Any]:
        """What `verify --json` prints."""
        return {
            "status": self.status,
            "revision": self.revision,
            "toolchain": self.made_by,
            "file": self.file.as_json(),
            "results": self.results.as_json(),
            "pages": self.pages.as_json(),
            "corrections": [asdict(correction) for correction in self.corrections],
            "signatures": [asdict(signature) for signature in self.signatures],
            "notes": self.notes,
        }
