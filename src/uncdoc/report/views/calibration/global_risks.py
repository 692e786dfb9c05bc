"""The global risks of a part whose items come from a known process (JCGM 106, 9.5)."""

from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.calibration.results import CertifiedPart
from uncdoc.report import figures
from uncdoc.report.certificate_wording import Wording
from uncdoc.report.languages import Language
from uncdoc.report.views.calibration.results import STAGE_LABELS
from uncdoc.report.views.common import Grid, ViewContext


@dataclass(frozen=True)
class GlobalRisksView:
    """The global risks at each point, and the sentence on the process that they assume."""

    table: Grid
    assumption: Markup


def global_risks_view(context: ViewContext, wording: Wording, part: CertifiedPart) -> GlobalRisksView | None:
    """A part's global risks, or None where it states no process."""
    language = wording.language
    say = language.say
    rows = []
    for point in part.points:
        if point.decision and (risks := point.decision.global_risks):
            name = f"{point.label} ({say(STAGE_LABELS[point.stage])})" if point.stage else point.label
            probabilities = risks.nonconforming, risks.false_acceptance, risks.false_rejection
            rows.append((name, *(_percentage(language, one) for one in probabilities)))
    process = part.spec.conformity.process if part.spec.conformity else None
    if not (rows and process):
        return None
    mean = Markup(language.number(figures.as_typed(process.mean.text)))
    s = Markup(language.number(figures.as_typed(process.standard)))
    if process.source and wording.certificate.spec.annex:
        s += " " + context.cite(process.source)
    assumption = language.markup(
        "They assume that the items’ true results are normal, with mean {mean} and standard deviation {s}, and "
        "that each is measured with the uncertainty stated here.",
        mean=mean,
        s=s,
    )
    headings = (
        say("Point"),
        say("Items outside the limits"),
        say("False acceptance"),
        say("False rejection"),
    )
    return GlobalRisksView(Grid(headings, tuple(rows), part.title), assumption)


def _percentage(language: Language, probability: float) -> str:
    if probability >= 1e-6:
        return language.number(figures.percent(probability))
    return language.say("under {probability}", probability=language.number(figures.percent(1e-6, 1)))
