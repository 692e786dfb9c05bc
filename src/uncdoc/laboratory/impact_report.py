"""The impact of a standard's new calibration, for the terminal and as a document."""

from collections.abc import Collection
from pathlib import Path

from uncdoc.laboratory.impact import AffectedJob, Impact, PointChange
from uncdoc.laboratory.listing import Listing
from uncdoc.laboratory.register import JobEntry
from uncdoc.report import figures

_WHO = ("Certificate", "State", "Date", "Customer", "Item")


def conclusion(impact: Impact) -> str:
    """A sentence or two on how many certificates call for action, and how many must be reviewed."""
    count = sum(job.calls_for_action for job in impact.affected)
    if not impact.affected:
        sentence = "No certificate could be evaluated again." if impact.review else "No job rests on it."
    elif count == len(impact.affected):
        sentence = "Action is called for on every certificate that was evaluated again."
    elif count:
        sentence = (
            f"Action is called for on {count} of the {len(impact.affected)} certificates evaluated again."
        )
    else:
        sentence = "No verdict changes, and no result moves by more than its stated uncertainty."
    if impact.review:
        return f"{sentence} {len(impact.review)} must be reviewed by hand."
    return sentence


def _who(job: JobEntry) -> tuple[str, ...]:
    item = ", ".join(filter(None, (job.item, job.serial)))
    return job.number, job.state.value, str(job.issued or ""), job.customer, item


def _job_row(entry: AffectedJob) -> tuple[str, ...]:
    changes = dict.fromkeys(f"{point.verdict} to {point.new_verdict}" for point in entry.changed_verdicts)
    action = "yes" if entry.calls_for_action else "no"
    return *_who(entry.job), f"{entry.shift:.2f}", "; ".join(changes) or "none", action


def _point_row(number: str, point: PointChange) -> tuple[str, ...]:
    stated = figures.matched(point.value, point.U)
    again = figures.matched(point.new_value, point.U)
    verdict = f"{point.verdict} to {point.new_verdict}" if point.verdict_changed else point.verdict
    unit = point.unit if point.unit != "1" else ""
    U = figures.number(point.U, 2)
    return number, point.name, f"({stated} ± {U}) {unit}", f"{again} {unit}", f"{point.shift:.2f}", verdict


def _jobs(impact: Impact) -> Listing:
    title = f"Jobs that rest on {impact.superseded}, with the figures of {impact.certificate} as found"
    headings = (*_WHO, "Shift/U", "Changed verdicts", "Action")
    return Listing(title, headings, [_job_row(entry) for entry in impact.affected])


def _review(impact: Impact) -> Listing:
    return Listing(
        "To review by hand", (*_WHO, "Why"), [(*_who(entry.job), entry.reason) for entry in impact.review]
    )


def _points(impact: Impact) -> Listing:
    rows = []
    for entry in impact.affected:
        rows += [_point_row(entry.job.number, point) for point in entry.points if point.calls_for_action]
    return Listing(
        "Points", ("Certificate", "Point", "Stated", "Evaluated again", "Shift/U", "Verdict"), rows
    )


def _certificates(impact: Impact) -> Listing:
    rows = []
    for role, name in (("Relied on", impact.superseded), ("As found", impact.certificate)):
        spec = impact.laboratory.certificates[name]
        number = spec.number or name
        if spec.illustrative:
            number += " (illustrative)"
        rows.append((role, spec.item, number, spec.issuer, spec.calibration_date))
    return Listing("The standard", ("", "Item", "Certificate", "Issued by", "Calibrated"), rows)


def impact_text(impact: Impact) -> str:
    """The affected jobs, those to review and the conclusion, for the terminal."""
    tables = [listing.as_text() for listing in (_jobs(impact), _review(impact)) if listing.rows]
    return "\n\n".join([*tables, f"{impact.superseded}: {conclusion(impact)}"])


def write_impact(impact: Impact, folder: Path, formats: Collection[str]) -> tuple[list[str], list[str]]:
    """Write the document, and give the names of its files and any warnings."""
    # These are slow to import, and the text for the terminal does without them.
    from uncdoc.laboratory.documents import write_document
    from uncdoc.report.document import Cover, page
    from uncdoc.report.views.common import Grid
    from uncdoc.report.views.identity import Identity

    project = impact.laboratory.spec
    new = impact.laboratory.certificates[impact.certificate]
    day = new.issued or new.calibrated or project.date
    title = f"Impact of the recalibration of {new.item or impact.certificate}"
    context: dict[str, object] = {
        "cover": Cover(
            title,
            day.isoformat(),
            issuer=project.issuer,
            number=new.number,
            notice=project.notice,
            colour=project.colour,
        ),
        "identity": Identity("", draft=False),
        "conclusion": conclusion(impact),
    }
    tables = {
        "certificates": _certificates(impact),
        "jobs": _jobs(impact),
        "points": _points(impact),
        "review": _review(impact),
    }
    for name, listing in tables.items():
        context[name] = Grid(listing.headings, listing.printed_rows())
    return write_document(page("impact.html", context, {}), "impact", day, folder, formats)
