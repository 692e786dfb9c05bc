"""The opening page of a station's submission."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.compliance.calibrations import JudgedCalibration
from uncdoc.assessment.compliance.contributors import by_row, contributors, origins
from uncdoc.assessment.compliance.judgement import Judgement
from uncdoc.assessment.compliance.totals.total import Total
from uncdoc.errors import listed
from uncdoc.project.spec.instrument import InstrumentSpec
from uncdoc.project.spec.schematic import SchematicSpec
from uncdoc.report import figures
from uncdoc.report.views.common import ViewContext, counted
from uncdoc.report.views.compliance.requirements import output_name, period_name
from uncdoc.report.views.compliance.schematic import schematic
from uncdoc.report.views.compliance.totals import (
    ContributorView,
    contributor_views,
    described,
    leading_source,
    least_certain,
    total_name,
)

_CONTRIBUTORS = 5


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
    schematic: Markup
    instruments: tuple[tuple[InstrumentView, ...], ...]  # two to a line, reading down
    headline: str  # the result that `contributors` are of
    contributors: tuple[ContributorView, ...]
    confirmed_by: str
    confirmed_on: str
    confirmed_in: Markup | str


def submission_view(context: ViewContext) -> SubmissionView | None:
    """The opening page, or None for a project that is no station."""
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
        standing=_standing(context, current),
        missed=any(not one.deciding.within for one in current),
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


def _standing(context: ViewContext, judged: Sequence[Judgement | JudgedCalibration]) -> str:
    """The sentence on how the station stands under these requirements."""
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
    few = {1: "The requirement is met.", 2: "Both requirements are met."}
    return few.get(count, f"All {count} requirements are met.")


def _delivered(context: ViewContext, total: Total) -> Markup:
    """The quantity with its U. Several periods are added up, and given with the largest U among them."""
    name = total_name(context, total)
    first, last = total.periods[0], total.periods[-1]
    if first is last:
        up = total.round_up
        value = figures.with_unit(figures.matched(first.value, first.U, up), total.unit)
        U = figures.with_unit(figures.number(first.U, 2, up=up), total.unit)
        line = Markup("{}, {}: {} ± {} <small>(<i>k</i> = {})</small>").format(
            name, period_name(total, first.label), value, U, figures.coverage_factor(first.k)
        )
    else:
        whole = sum(period.value for period in total.periods)
        value = figures.matched(whole, max(period.U for period in total.periods), total.round_up)
        span = f"{period_name(total, first.label)} to {period_name(total, last.label)}"
        line = Markup("{}, {}: {}").format(name, span, figures.with_unit(value, total.unit))
        worst = least_certain(total)
        if worst.relative:
            line += Markup(" <small>(<i>U</i> of each {} up to {}, <i>k</i> = {})</small>").format(
                "cargo" if total.spec.delivery else "period",
                figures.percent(worst.relative, 3, up=total.round_up),
                figures.coverage_factor(worst.k),
            )
    if not total.complete:
        line += Markup(' <small class="flag">data incomplete</small>')
    if len(context.dossier.compliance.totals) > 1 and (largest := leading_source(context, total)):
        line += Markup('<br><small class="source">Largest source: {}</small>').format(largest)
    return line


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
    return names & engine.project.instruments.keys()


def _instrument(context: ViewContext, tag: str, spec: InstrumentSpec) -> InstrumentView:
    certificate = spec.certificate
    if certificate not in context.dossier.project.certificates:
        certificate = certificate.rpartition(".")[0]  # it names one result of a certificate
    return InstrumentView(tag, spec.title.removesuffix(tag).strip(), context.cite(certificate or spec.source))


def _largest(context: ViewContext, judged: Judgement) -> tuple[str, tuple[ContributorView, ...]]:
    """The name of the result that a requirement judges, and the errors that weigh most in it."""
    output = judged.output
    engine = context.dossier.evaluation.engine
    name = output_name(context, output)
    if judged.total and (period := judged.deciding_period):
        headline = f"{judged.total.spec.title or name}, {period_name(judged.total, period.label)}"
        found = period.contributors
    else:
        state = engine.nominal[output.budget]
        named = by_row(engine, origins(engine, output.budget))
        headline = f"{name}, at the operating point"
        found = contributors(state.errors[output.name], state.correlations, named, output.unit.factor)
    return headline, contributor_views(context, found, judged.unit, _CONTRIBUTORS)
