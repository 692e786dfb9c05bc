"""A CMC as JSON and as terminal text."""

import numpy as np

from uncdoc.assessment.cmc.axes import describe
from uncdoc.assessment.cmc.capability import Capability, Cells, CheckedPoint, ScopeLine
from uncdoc.assessment.cmc.evidence import Evidence
from uncdoc.assessment.cmc.findings import amount
from uncdoc.assessment.compliance.targets import as_lines
from uncdoc.assessment.json_values import Json, strict


def entry_json(entry: Capability) -> Json:
    """One CMC in results.json."""
    found: Json = {
        "quantity": entry.spec.quantity,
        "output": entry.output.id if entry.output else None,
        "form": entry.form,
        "status": entry.status,
        "unit": entry.one.term.unit.text if entry.one else None,
        "relative": entry.relative if entry.output else None,
        "axes": {axis.name: {"unit": axis.unit.text, "values": axis.marks} for axis in entry.axes},
        "ranges": [_part(part) for part in entry.parts],
        "evidence": [_evidence(evidence) for evidence in entry.evidence],
    }
    if entry.cells:
        found["cells"] = [
            {"at": at, "U": entry.cells.achieved[index], "declared": entry.cells.declared[index]}
            for index, at in _filled(entry, entry.cells)
        ]
    if entry.form == "graph":
        found["curves"] = [
            {"at": dict(curve.at), "x": curve.x, "U": curve.achieved} for curve in entry.curves
        ]
    result: Json = strict(found)
    return result


def _filled(entry: Capability, cells: Cells) -> list[tuple[tuple[int, ...], dict[str, float]]]:
    """The index and the point of each cell of a matrix that is not empty."""
    is_empty = np.isnan(cells.achieved) & np.isnan(cells.declared)
    filled = []
    for index in np.argwhere(~is_empty).tolist():
        at = {axis.name: axis.marks[place] for axis, place in zip(entry.axes, index, strict=True)}
        filled.append((tuple(index), at))
    return filled


def _point(checked: CheckedPoint | None) -> Json | None:
    if checked is None:
        return None
    return {
        "at": dict(checked.at),
        "U": checked.U,
        "k": checked.k,
        "stated": checked.stated,
        "ratio": checked.ratio,
    }


def _part(part: ScopeLine) -> Json:
    entry: Json = {
        "range": {interval.axis.name: [interval.low, interval.high] for interval in part.box},
        "declared": str(part.declared) if part.declared else None,
        "computed": str(part.computed) if part.computed else None,
        "largest": _point(part.largest),
        "closest": _point(part.closest),
    }
    if part.targets_note:
        entry["targets_note"] = part.targets_note
    if part.targets:
        entry["targets"] = [target.as_json() for target in part.targets]
    return entry


def _evidence(evidence: Evidence) -> Json:
    results = []
    for tested in evidence.results:
        at = dict(tested.result.at)
        results.append(
            {
                "at": at,
                "En": tested.result.En,
                "U": tested.own,
                "cmc": tested.claim,
                "bearing": tested.bearing,
            }
        )
    spec = evidence.spec
    return {"comparison": spec.comparison, "lab": spec.lab, "verdict": evidence.verdict, "results": results}


def entry_text(entry: Capability, status: str) -> str:
    """One CMC as a paragraph for `uncdoc eval`."""
    lines = [f"CMC {entry.id}: {entry.spec.quantity} ({status})"]
    if entry.cells:
        lines += _cell_lines(entry, entry.cells)
    for part in entry.parts:
        if not entry.cells:
            lines.append(_part_line(entry, part))
        lines += as_lines(part.targets, part.targets_note)
    for evidence in entry.evidence:
        lines.append(f"  comparison {evidence.spec.comparison}, as {evidence.spec.lab}: {evidence.verdict}")
    return "\n".join(lines)


def _cell_lines(entry: Capability, cells: Cells) -> list[str]:
    lines = []
    for index, at in _filled(entry, cells):
        declared = float(cells.declared[index])
        achieved = float(cells.achieved[index])
        figures = []
        if declared > 0:  # false for the NaN of a cell that declares nothing
            figures.append(f"declared {amount(entry, declared, 6)}")
        if achieved >= 0:
            figures.append(f"achieved {amount(entry, achieved, up=True)}")
        lines.append(f"  {describe(entry.axes, at)}: {', '.join(figures)}")
    return lines


def _part_line(entry: Capability, part: ScopeLine) -> str:
    figures = []
    if part.declared:
        figures.append(f"declared {part.declared}")
    if part.computed:
        figures.append(f"computed {part.computed}")
    if part.largest:
        largest = amount(entry, part.largest.U, up=True)
        figures.append(f"achieved at most {largest}" if part.box else f"achieved {largest}")
    span = f"{', '.join(map(str, part.box))}: " if part.box else ""
    return f"  {span}{'; '.join(figures)}"
