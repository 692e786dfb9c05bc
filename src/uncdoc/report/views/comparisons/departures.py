"""What changes where a comparison is evaluated without its departures from Cox."""

from markupsafe import Markup

from uncdoc.assessment.comparisons.outcomes import ComparedPoint
from uncdoc.report.views.common import Grid
from uncdoc.report.views.comparisons.printing import Printer, some
from uncdoc.report.views.comparisons.tables import CHI2, by_point, chi2_text


def cox_table(printer: Printer) -> Grid:
    """Each point's test and exclusions, here and by Cox's formulas."""
    by_cox = dict(zip(map(id, printer.comparison.points), printer.comparison.by_cox, strict=True))

    def cells(point: ComparedPoint, label: str) -> dict[str, str]:
        test = chi2_text(point.chi2)
        if point.excluded:
            test = f"{chi2_text(point.chi2_all)} / {test}"
        if not point.consistent:
            test += ", failed"
        return {
            Markup("{}, {}").format(CHI2, label): test,
            Markup("<i>ν</i>, {}").format(label): str(point.dof),
            f"Excluded, {label}": some(point.excluded) or "–",
            f"Discrepant, {label}": some(point.with_verdict("discrepant")) or "–",
        }

    rows = [(point, cells(point, "here") | cells(by_cox[id(point)], "Cox")) for point in printer.points]
    caption = Markup("Outcomes here and by Cox’s formulas. Two values of {} are before and after exclusion.")
    return by_point(printer, rows, caption.format(CHI2))


def cox_outcome(printer: Printer) -> str:
    """Three sentences on what Cox's formulas change: verdicts, counts and uncertainties."""
    comparison = printer.comparison
    points = list(zip(comparison.points, comparison.by_cox, strict=True))
    pairs = []  # each laboratory's result at each point, here and by Cox
    for point, cox_point in points:
        pairs += [(own, cox_point.labs[lab]) for lab, own in point.labs.items()]
    changed = []
    for own, cox in pairs:
        if own.verdict != cox.verdict:
            place = f" at {printer.place(own.at)}" if own.at else ""
            changed.append(f"{own.lab} is {cox.verdict}{place}")
    verdicts = f"By Cox’s formulas the verdict changes for {len(changed)} of the {len(pairs)} results"
    if 0 < len(changed) < 9:
        verdicts += ": " + "; ".join(changed)

    discrepant_by_cox = sum(cox.verdict == "discrepant" for _, cox in pairs)
    excluded_by_cox = sum(cox.excluded for _, cox in pairs)
    excluded_here = sum(own.excluded for own, _ in pairs)
    counts = (
        f"The discrepant results number {discrepant_by_cox} against {comparison.count('discrepant')} here, "
        f"and the excluded ones {excluded_by_cox} against {excluded_here}"
    )

    unilateral = [cox.U / own.U for own, cox in pairs if own.U]
    bilateral = []
    for point, cox_point in points:
        for own_pair, cox_pair in zip(point.pairs or (), cox_point.pairs or (), strict=True):
            bilateral.append(cox_pair.U / own_pair.U)
    uncertainties = (
        "The uncertainties of the unilateral degrees of equivalence are "
        f"{min(unilateral, default=1):.2f} to {max(unilateral, default=1):.2f} times those printed here"
    )
    if max(bilateral, default=1) > 1:
        uncertainties += f", and those of the bilateral ones up to {max(bilateral):.2f} times"
    return f"{verdicts}. {counts}. {uncertainties}."
