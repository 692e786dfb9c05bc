"""Whether the sentences that sum up a certificate's conformity are those of its points, in any language."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from uncdoc.assessment.dossier import Dossier
from uncdoc.audit.verify.first_release import conformity_sentences
from uncdoc.audit.verify.printed import Printed, squeezed
from uncdoc.audit.verify.stated_verdicts import quoted_verdicts
from uncdoc.provenance.snapshots.snapshot import Snapshot
from uncdoc.report.certificate_wording import OUTCOME_WORDS, Wording
from uncdoc.report.languages import Language

_CONTEXT = 24  # characters before a sentence that fix its place


class ConformityCheck:
    """A certificate's sentences such as 'Pass at points 1 and 2.', held against those that its points give."""

    def __init__(
        self, dossier: Dossier, language: Language, results: Any, earlier: Sequence[Snapshot]
    ) -> None:
        self.sentences: list[str] = []
        if certificate := dossier.calibration.certificate:
            wording = Wording(dossier, certificate, language)
            for part in certificate.parts:
                if part.spec.conformity:
                    self.sentences += map(wording.outcomes, part.stages.values())
        self.known = [*self.sentences, *conformity_sentences(results).values()]
        self.quoted = quoted_verdicts(earlier)
        self.opening = _opening(language)

    def unknown(self, pages: Printed, today: Printed) -> Iterator[str]:
        """Each sentence that the points do not give."""
        if not self.sentences:
            return
        covered = []
        for text in (*self.known, *self.quoted):
            covered += pages.find(text)
        for found in self.opening.finditer(pages.text):
            if any(start <= found.start() < end for start, end in covered):
                continue
            sentence = re.split(r"\.(?!\d)", pages.text[found.start() : found.start() + 200])[0]
            if not today.find(pages.before(found.start(), _CONTEXT) + sentence + "."):
                yield f"{pages.reads(*found.span())}, where the points give '{' '.join(self.sentences)}'"

    def displaced(self, pages: Printed, today: Printed) -> Iterator[str]:
        """Each place that has one of the sentences today, and something else on these pages."""
        for sentence in self.sentences:
            if not any(map(pages.find, self._wordings(sentence))):
                yield f"no page reads '{sentence}'"
            for start, _ in today.find(sentence):
                label = today.before(start, _CONTEXT)
                places = pages.find(label)
                if places and not any(pages.find(label + one) for one in self._wordings(sentence)):
                    _, end = places[0]
                    yield f"{pages.reads(end, end + 30)}, where the points give '{sentence}'"

    def _wordings(self, sentence: str) -> list[str]:
        """The sentence, and that of 0.1.0 if today's has been reworded."""
        return [sentence, *(one for one in self.known if one not in self.sentences)]


def _opening(language: Language) -> re.Pattern[str]:
    """A pattern for the start of such a sentence: an outcome with a capital, and the word after it."""
    openings = set()
    for word in OUTCOME_WORDS:
        said = language.say(word)
        # The null character marks where the points would stand.
        sentence = language.say("{outcome} at {points}.", outcome=said[:1].upper() + said[1:], points="\0")
        openings |= {sentence.partition("\0")[0], f"{word.capitalize()} at "}
    patterns = [r"\s+".join(map(re.escape, one.split())) for one in sorted(openings) if squeezed(one)]
    return re.compile(rf"(?<!\w)(?:{'|'.join(patterns)})(?!\w)")
