"""Requirements and totals as JSON and as plain text."""

from collections.abc import Mapping, Sequence

from uncdoc.assessment.compliance.calibrations import JudgedCalibration
from uncdoc.assessment.compliance.contributors import Contributor
from uncdoc.assessment.compliance.judgement import Judgement, telling_digits
from uncdoc.assessment.compliance.margins import Margin
from uncdoc.assessment.compliance.ranges import OverSweep
from uncdoc.assessment.compliance.targets import as_lines
from uncdoc.assessment.compliance.totals.total import Period, Total
from uncdoc.assessment.json_values import Json
from uncdoc.assessment.sections import Qualify
from uncdoc.evaluation.points.sweep import Axis
from uncdoc.expression.units import Unit
from uncdoc.gum.rounding import round_result, significant

_CONTRIBUTORS = 10
_LINES = 50


def record(judged: Sequence[Judgement | JudgedCalibration], totals: Mapping[str, Total]) -> Json:
    """The keys `requirements` and `totals` of results.json."""
    return {
        "requirements": [
            _requirement(one) if isinstance(one, Judgement) else _calibration(one) for one in judged
        ],
        "totals": {name: _total(total) for name, total in totals.items()},
    }


def _figures(found: Margin, unit: Unit) -> Json:
    magnitude = abs(found.value)
    if unit.scale in ("°C", "°F"):  # a relative uncertainty is of the absolute temperature
        magnitude = abs(found.value + unit.offset / unit.factor)
    return {
        "value": found.value,
        "k": found.k,
        "U": found.U,
        "U_relative": found.U / magnitude if magnitude else None,
        "limit": found.limit,
        "limit_relative": found.limit / magnitude if magnitude else None,
        "margin": found.limit - found.U,
        "within": found.within,
    }


def _requirement(judged: Judgement) -> Json:
    entry: Json = {
        "output": judged.output.id,
        "total": judged.spec.total or None,
        "rule": judged.spec.rule or None,
        "verdict": judged.verdict,
        "caveats": judged.caveats,
        "unit": judged.unit.text,
        **_figures(judged.deciding, judged.unit),
    }
    if judged.range and judged.point:
        entry["operating_point"] = _figures(judged.point, judged.unit)
        entry["worst_in_range"] = {"at": dict(judged.range.at), **_figures(judged.range.worst, judged.unit)}
    if judged.targets_note:
        entry["targets_note"] = judged.targets_note
    if judged.targets:
        entry["targets"] = [target.as_json() for target in judged.targets]
    if swept := judged.sweep:
        entry["sweep"] = [{"along": swept.axis.key, "at": dict(s.at), "met": s.met} for s in swept.stretches]
    if judged.deciding_period:
        entry["period"] = judged.deciding_period.label
        entry["periods"] = [
            {"period": p.period.label, **_figures(p.comparison, judged.unit)} for p in judged.periods
        ]
    return entry


def _calibration(judged: JudgedCalibration) -> Json:
    points: list[Json] = []
    for point in judged.points:
        found = point.comparison
        figures = {"value": found.value, "limit": found.limit, "margin": found.limit - found.U}
        points.append({"at": point.at, **figures, "within": found.within})
    return {
        "output": None,
        "total": None,
        "certificate": judged.stated.id,
        "rule": judged.rule.id,
        "kind": judged.rule.spec.kind,
        "verdict": judged.verdict,
        "caveats": judged.caveats,
        "unit": judged.unit.text,
        **points[judged.points.index(judged.worst)],
        "points": points,
    }


def _total(total: Total) -> Json:
    entry: Json = {
        "output": total.output.id,
        "unit": total.unit.text,
        "rows": total.rows,
        "left_out": {code: list(lines) for code, lines in total.left_out.items()},
        "gaps": [{"from": gap.start, "to": gap.end, "hours": gap.hours} for gap in total.gaps],
        "periods": [_period(period) for period in total.periods],
    }
    if total.replaced:
        entry["replaced"] = {f"{v.budget}.{v.name}": list(lines) for v, lines in total.replaced.items()}
    if total.certificates:
        entry["certificates"] = {
            name: list(map(str, days)) for name, days in total.certificates.items() if days
        }
    return entry


def _period(period: Period) -> Json:
    figures = ("value", "u", "dof", "k", "U", "u_systematic", "u_random")
    counts = ("rows", "zero_rows", "negative_rows", "hours", "missing_hours", "complete")
    replaced = {"replaced_rows": period.replaced_rows} if period.replaced_rows else {}
    return {
        "period": period.label,
        **replaced,
        **{key: getattr(period, key) for key in figures},
        "U_relative": period.relative,
        **{key: getattr(period, key) for key in counts},
        "contributors": [_contributor(one) for one in period.contributors[:_CONTRIBUTORS]],
    }


def _contributor(one: Contributor) -> Json:
    return {
        "budget": one.origin.budget,
        "input": one.origin.input,
        "component": one.origin.component.name,
        "contribution": one.contribution,
        "share": one.share,
        "random": one.random,
    }


def _suffix(unit: Unit) -> str:
    return f" {unit.text}" if unit.parts else ""


def _point(axes: Sequence[Axis], at: Mapping[str, float]) -> str:
    return ", ".join(
        f"{axis.variable.name} = {at[axis.key]:.6g}{_suffix(axis.variable.unit)}" for axis in axes
    )


def standing(judged: Judgement, *, for_reader: bool = False) -> str:
    """One requirement in a sentence or two."""
    found = judged.deciding
    base = judged.percent_base(judged.deciding)
    scale, unit = (base, " %") if base else (1.0, _suffix(judged.unit.difference()))
    U = found.U / scale
    limit = found.limit / scale
    digits = 3 if found.within else telling_digits(U, limit)
    subject = judged.output.title if for_reader else judged.output.id
    if judged.total and judged.deciding_period:
        name = judged.total.title if for_reader else judged.total.id
        subject = f"the total '{name}' ({judged.deciding_period.label})"
    elif judged.range and found is judged.range.worst:
        subject += f" at {_point(judged.range.axes, judged.range.at)}"
    cited = f" ({judged.rule.citation})" if judged.rule else ""
    relation = "is within" if found.within else "exceeds"
    text = f"For {subject}, U = {U:.{digits}g}{unit} {relation} the limit of {limit:.{digits}g}{unit}{cited}."
    return _with_caveats(text, judged.caveats)


def calibration_standing(judged: JudgedCalibration) -> str:
    """A requirement on a certificate in a sentence or two."""
    found = judged.deciding
    unit = _suffix(judged.unit)
    digits = 3 if found.within else telling_digits(found.U, found.limit)
    place = f" at {judged.worst.at}" if judged.worst.at else ""
    relation = "is within" if found.within else "exceeds"
    text = (
        f"For the certificate '{judged.stated.certificate}'{place}, the {judged.figure_name} of "
        f"{found.value:.{digits}g}{unit} {relation} the limit of {found.limit:.{digits}g}{unit} "
        f"({judged.rule.citation})."
    )
    return _with_caveats(text, judged.caveats)


def _with_caveats(text: str, caveats: Sequence[str]) -> str:
    if not caveats:
        return text
    return " ".join([text, "The verdict is only indicative.", *caveats])


def _stretches(swept: OverSweep) -> list[str]:
    lines = []
    variable = swept.axis.variable
    for stretch in swept.stretches[:_LINES]:
        met = " and ".join(
            f"from {low:.6g} to {high:.6g}{_suffix(variable.unit)}" for low, high in stretch.met
        )
        held = f" at {_point(swept.others, stretch.at)}" if swept.others else ""
        extent = f"for {variable.name} {met}" if met else "nowhere"
        lines.append(f"  in the sweep{held}: within the limit {extent}")
    return lines


def _total_text(total: Total) -> str:
    heading = f"{total.id}: {total.spec.title}" if total.spec.title else total.id
    lines = [f"== total {heading}"]
    lines += [_period_text(total, period) for period in total.periods[:_LINES]]
    more = len(total.periods) - _LINES
    if more > 0:
        lines.append(f"{more} more periods are given by --json.")
    return "\n".join(lines)


def _period_text(total: Total, period: Period) -> str:
    """One period's quantity and uncertainty, rounded as in the document."""
    rounded = round_result(period.value, period.U, total.round_up)
    power = f" × 10^{rounded.exponent}" if rounded.exponent else ""
    unit = power + _suffix(total.unit)
    text = f"{period.label}: {rounded.value}{unit}, U = {rounded.uncertainty}{unit}"
    if period.relative:
        text += f" ({significant(100 * period.relative, 3, total.round_up):f} %)"
    notes = ["1 row" if period.rows == 1 else f"{period.rows} rows"]
    if period.replaced_rows:
        notes.append(f"{period.replaced_rows} replaced")
    if not period.complete:
        notes.append("incomplete")
    return f"{text}, k = {period.k:.3g}; {', '.join(notes)}"


def paragraphs(
    judged: Sequence[Judgement | JudgedCalibration], totals: Mapping[str, Total], qualify: Qualify
) -> list[str]:
    """For `uncdoc eval`: a paragraph for each total, and one for all the requirements."""
    lines = ["== requirements"]
    for judgement in judged:
        word: str = "NOT MET" if judgement.verdict == "not-met" else judgement.verdict
        if not judgement.caveats:
            word = qualify(judgement.id, word)
        if isinstance(judgement, JudgedCalibration):
            lines.append(f"{word}: {calibration_standing(judgement)}")
            continue
        lines.append(f"{word}: {standing(judgement)}")
        lines += as_lines(judgement.targets, judgement.targets_note)
        if judgement.sweep:
            lines += _stretches(judgement.sweep)
    texts = [_total_text(total) for total in totals.values()]
    return [*texts, "\n".join(lines)] if judged else texts
