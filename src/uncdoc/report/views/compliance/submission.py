"""The opening page of a station's submission."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.compliance.calibrations import JudgedCalibration
from uncdoc.assessment.compliance.judgement import Judgement
from uncdoc.assessment.compliance.totals.total import Period, Total
from uncdoc.errors import listed
from uncdoc.project.spec.instrument import InstrumentSpec
from uncdoc.project.spec.schematic import SchematicSpec
from uncdoc.report import figures
from uncdoc.report.views.common import ViewContext, counted
from uncdoc.report.views.compliance.requirements import RequirementView, output_name, period_name
from uncdoc.report.views.compliance.schematic import schematic
from uncdoc.report.views.compliance.sources import ContributorView, period_sources, result_sources
from uncdoc.report.views.compliance.totals import described, least_certain, total_name

_CARGOES = 6  # the most that are given one by one


@dataclass(frozen=True)
class InstrumentView:
    """One entry in the list of instruments."""

    tag: str
    title: str
    source: Markup | str  # its certificate, or the reference behind its figures


@dataclass(frozen=True)
class SubmissionView:
    """What the station delivered, how it stands under the rules in force, and what it consists of."""

    name: str
    description: Markup
    details: tuple[tuple[str, str], ...]
    conditions: tuple[tuple[Markup, str], ...]
    delivered: tuple[Markup, ...]  # one line for each total
    in_force: str  # the regulations
    standing: str  # under them, in a sentence
    missed: bool
    deviations: tuple[tuple[str, str], ...]  # each clause, and how the station departs from it
    schematic: Markup
    instruments: tuple[tuple[InstrumentView, ...], ...]  # two to a line, reading down
    headline: str  # the result that `contributors` are of
    contributors: tuple[ContributorView, ...]
    confirmed_by: str
    confirmed_on: str
    confirmed_in: Markup | str


def submission_view(context: ViewContext, rows: Sequence[RequirementView]) -> SubmissionView | None:
    """The opening page that has these rows of requirements, or None for a project that is no station."""
    compliance = context.dossier.compliance
    station = context.dossier.project.spec.station
    if not station:
        return None
    confirmed = station.model_confirmed
    current = [one for one in compliance.judged if not _is_repealed(one)]
    headline = ""
    largest: tuple[ContributorView, ...] = ()
    if compliance.requirements:
        headline, largest = _largest(context, max(compliance.requirements, key=_weight))
    regulations = [one.rule.regulation for one in current if one.rule]
    instruments = context.dossier.project.instruments
    tags = {name: spec.tag or name for name, spec in instruments.items()}
    used = _instruments_in_use(context, station.schematic) or set(instruments)
    entries = [_instrument(context, tags[name], spec) for name, spec in instruments.items() if name in used]
    lines = (len(entries) + 1) // 2
    return SubmissionView(
        name=station.name,
        description=context.prose.render(station.description, station.at("description")),
        details=tuple(station.details.items()),
        conditions=_conditions(context),
        delivered=tuple(_delivered(context, total) for total in compliance.totals.values()),
        in_force=listed(dict.fromkeys(spec.number or spec.title for spec in regulations)),
        standing=_standing(context, current, [row for row in rows if not row.is_repealed]),
        missed=any(not one.deciding.within for one in current),
        deviations=tuple(station.deviations.items()),
        schematic=schematic(station.schematic, tags) if station.schematic else Markup(),
        instruments=tuple(tuple(entries[line::lines]) for line in range(lines)),
        headline=headline,
        contributors=largest,
        confirmed_by=confirmed.by if confirmed else "",
        confirmed_on=confirmed.date.isoformat() if confirmed and confirmed.date else "",
        confirmed_in=context.cite(confirmed.source) if confirmed else "",
    )


def _conditions(context: ViewContext) -> tuple[tuple[Markup, str], ...]:
    """The quantities of the operating point, each with its value."""
    conditions = []
    for one in context.dossier.compliance.conditions:
        value = figures.matched(one.value, one.U) if one.U else figures.number(one.value, 6, trim=True)
        conditions.append((described(one.description, one.name), figures.with_unit(value, one.unit)))
    return tuple(conditions)


def _is_repealed(judged: Judgement | JudgedCalibration) -> bool:
    return bool(judged.rule and judged.rule.regulation.repealed)


def _weight(judged: Judgement) -> tuple[bool, bool, float]:
    """A requirement's claim to the opening page: in force first, then on a total, then by how much limit it uses."""
    return not _is_repealed(judged), bool(judged.total), round(judged.deciding.used, 6)


def _standing(
    context: ViewContext, judged: Sequence[Judgement | JudgedCalibration], rows: Sequence[RequirementView]
) -> str:
    """The sentence on how the station stands under these requirements, which are printed in `rows`."""
    count = len(judged)
    missed = sum(not one.deciding.within for one in judged)
    doubted = sum(bool(context.dossier.doubts(one.id)) for one in judged)
    indicative = sum(bool(one.caveats) for one in judged)
    limits = counted(count, "limit")
    verdicts = counted(count, "verdict")
    if not count:
        return "No requirement in force is stated."
    if missed:
        verb = "is" if missed == 1 else "are"
        return f"{missed} of {limits} {verb} exceeded."
    if doubted:
        return f"No limit is exceeded, but open findings put {doubted} of {verdicts} in doubt."
    if indicative:
        verb = "is" if indicative == 1 else "are"
        return f"No limit is exceeded, but {indicative} of {verdicts} {verb} only indicative."
    if len(rows) < count:  # the reader cannot count them
        rules = counted(len({row.rule for row in rows}), "limit")
        return f"All {count} checks against {rules} are met."
    few = {1: "The requirement is met.", 2: "Both requirements are met."}
    return few.get(count, f"All {count} requirements are met.")


def _delivered(context: ViewContext, total: Total) -> Markup:
    """A total's name, its quantity with U, and its largest source."""
    name = total_name(context, total)
    first, last = total.periods[0], total.periods[-1]
    if first is last:
        line = Markup("{}, {}").format(name, _with_uncertainty(total, first))
    elif total.spec.delivery and len(total.periods) <= _CARGOES:
        cargo = Markup('<span class="cargo">{}</span>')
        cargoes = Markup(" ").join(cargo.format(_with_uncertainty(total, period)) for period in total.periods)
        line = Markup("{}<br>{}").format(name, cargoes)
    else:
        line = Markup("{}, {}").format(name, _added_up(total))
    if not total.complete:
        line += Markup(' <small class="flag">data incomplete</small>')
    return line + _leading_source(context, total)


def _coverage(period: Period) -> Markup:
    return Markup("<i>k</i>&nbsp;=&nbsp;{}").format(figures.coverage_factor(period.k))


def _with_uncertainty(total: Total, period: Period) -> Markup:
    """One period's name, quantity and U."""
    value = figures.with_unit(figures.matched(period.value, period.U, total.round_up), total.unit)
    U = figures.with_unit(figures.number(period.U, 2, up=total.round_up), total.unit)
    name = period_name(total, period.label)
    return Markup("{}: {}&nbsp;±&nbsp;{} <small>({})</small>").format(name, value, U, _coverage(period))


def _added_up(total: Total) -> Markup:
    """The sum of several periods, with the largest relative U among them."""
    whole = sum(period.value for period in total.periods)
    value = figures.matched(whole, max(period.U for period in total.periods), total.round_up)
    first, last = (period_name(total, period.label) for period in (total.periods[0], total.periods[-1]))
    text = Markup("{} to {}: {}").format(first, last, figures.with_unit(value, total.unit))
    worst = least_certain(total)
    if not worst.relative:
        return text
    relative = figures.percent(worst.relative, 3, up=total.round_up)
    if not _are_equally_certain(total):
        relative = f"up to {relative}"
    return text + Markup(" <small>(<i>U</i> of each {} {}, {})</small>").format(
        _period_noun(total), relative, _coverage(worst)
    )


def _are_equally_certain(total: Total) -> bool:
    """Whether the relative U of every period is printed alike."""
    printed = {figures.percent(period.relative or 0, 3, up=total.round_up) for period in total.periods}
    return len(printed) == 1


def _period_noun(total: Total) -> str:
    return "cargo" if total.spec.delivery else "period"


def _leading_source(context: ViewContext, total: Total) -> Markup:
    """A line on the largest source of a total. Of several periods it is the least certain one's, which it names."""
    worst = least_certain(total)
    sources = period_sources(context, total, worst)
    if not sources:
        return Markup()
    label = "Largest source"
    if len(total.periods) > 1:
        label += f" in {period_name(total, worst.label)}"
    if not _are_equally_certain(total):
        label += f", the least certain {_period_noun(total)}"
    largest = sources[0]
    text = Markup("{}: {}, {} of the variance").format(label, largest.name, largest.share)
    return Markup('<br><small class="source">{}</small>').format(text)


def _instruments_in_use(context: ViewContext, drawn: SchematicSpec | None) -> set[str]:
    """Those in the schematic, and those behind a total or a requirement."""
    compliance = context.dossier.compliance
    engine = context.dossier.evaluation.engine
    outputs = [total.output for total in compliance.totals.values()]
    outputs += [judged.output for judged in compliance.requirements]
    names: set[str] = set()
    for output in outputs:
        for budget in engine.chain(output.budget):
            names.update(entry.instrument for entry in engine.budget(budget).spec.inputs.values())
    if drawn:
        names.update(drawn.inlet, drawn.outlet, *drawn.runs.values(), *drawn.bypasses.values())
        names.update(*drawn.branches.values())
    return names & engine.project.instruments.keys()


def _instrument(context: ViewContext, tag: str, spec: InstrumentSpec) -> InstrumentView:
    certificate = spec.certificate
    if certificate not in context.dossier.project.certificates:
        certificate = certificate.rpartition(".")[0]  # it names one result of a certificate
    return InstrumentView(tag, spec.title.removesuffix(tag).strip(), context.cite(certificate or spec.source))


def _largest(context: ViewContext, judged: Judgement) -> tuple[str, tuple[ContributorView, ...]]:
    """The name of the result that a requirement judges, and the sources that weigh most in it."""
    output = judged.output
    name = output_name(context, output)
    if judged.total and (period := judged.deciding_period):
        headline = f"{judged.total.spec.title or name}, {period_name(judged.total, period.label)}"
        return headline, period_sources(context, judged.total, period)
    return f"{name}, at the operating point", result_sources(context, output)
