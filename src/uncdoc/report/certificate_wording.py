"""Sentences that the printed and the digital certificate both carry."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from uncdoc.assessment.calibration.results import (
    AFTER,
    BEFORE,
    TRACEABLE,
    Certificate,
    CertifiedPart,
    CertifiedPoint,
    ExcludedRun,
    verdict_id,
)
from uncdoc.assessment.dossier import Dossier
from uncdoc.project.spec.calibration import ConformitySpec
from uncdoc.report.languages import N_, Language

_RESULTS = {"": N_("Results"), BEFORE: N_("Results before adjustment"), AFTER: N_("Results after adjustment")}
_CONFORMITY = {
    "": N_("Conformity"),
    BEFORE: N_("Conformity before adjustment"),
    AFTER: N_("Conformity after adjustment"),
}
_KINDS = {"error": N_("Error"), "correction": N_("Correction"), "value": N_("Value")}
NOT_JUDGED = N_("not judged")
OUTCOME_WORDS = (N_("pass"), N_("conditional pass"), N_("conditional fail"), N_("fail"))
_MOST_FINDINGS = 8


class Remark(NamedTuple):
    """A note under a table, with the points that bear its mark."""

    mark: str
    points: list[CertifiedPoint]
    text: str


@dataclass(frozen=True)
class Wording:
    """One certificate's sentences, in one language."""

    dossier: Dossier
    certificate: Certificate
    language: Language

    def translated(self, text: str) -> str:
        """A text from a budget or from a standard's certificate, as the calibration's `translations` give it."""
        return self.certificate.spec.translations.get(text, text)

    def results_title(self, stage: str) -> str:
        """The heading over the results of one stage."""
        return self.language.say(_RESULTS[stage])

    def conformity_title(self, stage: str) -> str:
        """The heading over the outcomes of one stage."""
        return self.language.say(_CONFORMITY[stage])

    def kind(self, part: CertifiedPart) -> str:
        """The word for a part's results: error, correction or value."""
        return self.language.say(_KINDS[part.spec.kind])

    def measurand(self, part: CertifiedPart) -> str:
        """The description of a part's result, or else the word for its kind."""
        return self.translated(part.output.description) or self.kind(part)

    def only_the_item(self) -> str:
        """The reservations that ISO/IEC 17025, 7.8.2.1, asks for."""
        return self.language.say(
            "The results relate only to the item calibrated, in its state and under the conditions at the time. "
            "This certificate may be reproduced only in full, unless the laboratory agrees otherwise in writing."
        )

    def traceability(self) -> str:
        """How the results are traceable, for a certificate that names its standards."""
        say = self.language.say
        if doubts := self.dossier.doubts(TRACEABLE):
            return say(
                "Traceability through the standards that were used is in doubt: see {findings}.",
                findings=self._findings(doubts),
            )
        issuers, references = self._ends_of_chain()
        if references:
            sentences = [
                say(
                    "The results are traceable through the calibration certificates of the standards that were used."
                ),
                say("They rest on these stated references: {references}.", references="; ".join(references)),
            ]
        else:
            sentences = [
                say(
                    "The results are traceable to the International System of Units (SI) through the calibration "
                    "certificates of the standards that were used."
                )
            ]
        if issuers:
            sentences.append(
                say("The link to the SI is provided by {issuers}.", issuers=self.language.listed(issuers))
            )
        return " ".join(sentences)

    def _ends_of_chain(self) -> tuple[list[str], list[str]]:
        """Who issued the certificates that are traceable straight to the SI, and any stated references."""
        project = self.dossier.project
        issuers: list[str] = []
        references: list[str] = []
        reached = list(self.certificate.standards)
        for name in reached:  # the loop goes on to those that it adds
            spec = project.certificates[name]
            for parent in spec.traceable_to:
                if parent.upper() == "SI":
                    issuers.append(spec.issuer)
                elif parent not in project.certificates:
                    references.append(project.spec.references.get(parent, parent).rstrip("."))
                elif parent not in reached:
                    reached.append(parent)
        return list(dict.fromkeys(filter(None, issuers))), list(dict.fromkeys(references))

    def _findings(self, numbers: Collection[int]) -> str:
        """A phrase such as 'findings F1 and F4'."""
        names = [f"F{number}" for number in numbers]
        if len(names) == 1:
            return self.language.say("finding {number}", number=names[0])
        if len(names) > _MOST_FINDINGS:
            names[_MOST_FINDINGS:] = [self.language.say("{count} more", count=len(names) - _MOST_FINDINGS)]
        return self.language.say("findings {numbers}", numbers=self.language.listed(names))

    def points_named(self, points: Sequence[CertifiedPoint]) -> str:
        """A phrase such as 'points 1, 2 and 5'."""
        if len(points) == 1:
            return self.language.say("point {name}", name=points[0].label)
        return self.language.say(
            "points {names}", names=self.language.listed(point.label for point in points)
        )

    def specification(self, spec: ConformitySpec) -> str:
        """The text of the reference that holds the limits, or the specification as it was typed."""
        return self.dossier.project.spec.references.get(spec.specification, spec.specification)

    def decision_rule(self, spec: ConformitySpec) -> str:
        """The sentence that says how a result is judged against its limits."""
        say = self.language.say
        band = "w = U" if spec.guard_factor == 1 else self.language.number(f"w = {spec.guard_factor:g} U")
        if spec.rule == "simple":
            return say(
                "Simple acceptance (ILAC G8), with no guard band: a result passes if it lies within the limits."
            )
        if spec.rule == "guard-band":
            return say(
                "Binary, with the guard band {band} (ILAC G8): a result passes if it lies at least w inside the "
                "limits, and fails otherwise.",
                band=band,
            )
        return say(
            "Four states, with the guard band {band} (ILAC G8): pass at least w inside the limits; conditional "
            "pass inside by less; conditional fail outside by at most w; fail beyond that.",
            band=band,
        )

    def conformity(self, stage: str) -> list[str]:
        """The outcomes at one stage, with what they do not cover and what puts them in doubt. A line for each part."""
        lines = []
        for part in self.certificate.parts:
            if stage in part.stages:
                text = self._part_conformity(part, stage)
                lines.append(f"{part.title}: {text}" if part.title else text)
        if self.certificate.outcome(stage) and (doubts := self.dossier.doubts(verdict_id(stage))):
            lines.append(
                self.language.say("This is in doubt: see {findings}.", findings=self._findings(doubts))
            )
        return lines

    def _part_conformity(self, part: CertifiedPart, stage: str) -> str:
        say = self.language.say
        if not part.spec.conformity:
            return say("No statement of conformity is made.")
        sentences = [self.outcomes(part.stages[stage])]
        if stage == AFTER and (missing := part.not_repeated):
            sentences.append(
                say("Not measured again, and so not covered: {points}.", points=self.points_named(missing))
            )
        count = sum(run.stage in (stage, "") for run in part.excluded)
        if count == 1:
            sentences.append(say("One run is left out."))
        elif count:
            sentences.append(say("{count} runs are left out.", count=count))
        return " ".join(sentences)

    def outcomes(self, points: Sequence[CertifiedPoint]) -> str:
        """The outcome at each point of one stage."""
        say = self.language.say
        by_outcome: dict[str, list[CertifiedPoint]] = {}
        for point in points:
            word = say(point.decision.outcome if point.decision else NOT_JUDGED)
            by_outcome.setdefault(word[:1].upper() + word[1:], []).append(point)
        if len(by_outcome) == 1 and len(points) > 1:
            [outcome] = by_outcome
            if len(points) == 2:
                return say("{outcome} at both points.", outcome=outcome)
            return say("{outcome} at all {count} points.", outcome=outcome, count=len(points))
        return " ".join(
            say("{outcome} at {points}.", outcome=word, points=self.points_named(some))
            for word, some in by_outcome.items()
        )

    def left_out(self, run: ExcludedRun) -> str:
        """The sentence that says which run is left out, and why."""
        say = self.language.say
        at_point = say("a run at point {name}", name=run.label)
        which = at_point if run.label else say("run {number}", number=run.row)
        fields = {"run": which, "reason": run.reason.rstrip(".")}
        if run.stage == BEFORE:
            return say("Left out of the results before adjustment: {run} ({reason}).", **fields)
        if run.stage == AFTER:
            return say("Left out of the results after adjustment: {run} ({reason}).", **fields)
        return say("Left out of the results: {run} ({reason}).", **fields)

    def remarks(self, points: Sequence[CertifiedPoint]) -> list[Remark]:
        """The notes under a table that apply to any of these points."""
        say = self.language.say
        found = [
            Remark(
                "a",
                [point for point in points if point.at_cmc],
                say(
                    "U is the laboratory’s calibration and measurement capability (CMC), since the evaluation "
                    "would state less (ILAC P14)."
                ),
            ),
            Remark(
                "b",
                [point for point in points if point.in_scope is False],
                say("Outside the laboratory’s scope: no CMC and no accreditation covers this result."),
            ),
            Remark(
                "c",
                [point for point in points if point.borrows_scatter],
                say("One run only. The repeatability is pooled from the other points."),
            ),
            Remark(
                "d",
                [point for point in points if point.s_from == "nowhere" or point.borrows_zero],
                say("One run only. Nothing is added to the uncertainty budget for scatter between runs."),
            ),
            Remark(
                "e",
                [point for point in points if point.decision and point.decision.by_rounding],
                say("Judged on unrounded figures; the rounded ones would give another outcome."),
            ),
        ]
        return [remark for remark in found if remark.points]
