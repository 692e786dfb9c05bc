"""Take the snapshot of a project that has been evaluated."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from markupsafe import Markup

from uncdoc.amounts.amount import OWN
from uncdoc.assessment.calibration.results import verdict_id
from uncdoc.assessment.compliance.editions import SHIPPED, current_edition
from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.traceability import TRACEABILITY
from uncdoc.errors import Finding
from uncdoc.evaluation.inputs.components import SizedTerm, Term
from uncdoc.evaluation.state import State
from uncdoc.expression import tree
from uncdoc.findings.entry import Part
from uncdoc.gum.sources import Source
from uncdoc.provenance.snapshots.figures import figures_of, laboratory_verdicts
from uncdoc.provenance.snapshots.snapshot import Snapshot, StoredComponent, StoredVerdict, Terms
from uncdoc.provenance.snapshots.stated import numbered, stated
from uncdoc.provenance.snapshots.verdicts import outcomes_of, summary_ids
from uncdoc.report.links import anchor
from uncdoc.report.views.common import VerdictLine


def capture(dossier: Dossier, inputs: Mapping[str, str], verdicts: Sequence[VerdictLine]) -> Snapshot:
    """The snapshot of a dossier. `inputs` are its files' digests, and `verdicts` the lines of its summary."""
    states = dossier.evaluation.engine.nominal
    names: dict[Source, str] = {}
    subjects = numbered(_plain(verdict.subject) for verdict in verdicts)
    lines = {}
    for subject, line, name in zip(subjects, verdicts, _ids_of(verdicts, dossier), strict=True):
        lines[subject] = StoredVerdict(line.word, _plain(line.detail), name)
    return Snapshot(
        results=figures_of(dossier),
        verdicts=lines | laboratory_verdicts(dossier),
        findings=_findings(dossier.findings),
        stated=stated(dossier, inputs),
        terms={name: _terms(state, states, names) for name, state in states.items()},
        outcomes=outcomes_of(dossier),
        regulations=_regulations(dossier),
    )


def _ids_of(lines: Sequence[VerdictLine], dossier: Dossier) -> list[str]:
    """The verdict that each line of the summary prints, known by the section that it links to."""
    in_order = summary_ids(dossier)
    waiting = {
        "requirements": [name for name in in_order if name.startswith(Part.REQUIREMENT.named(""))],
        "calibration-conformity": [name for name in dossier.verdicts if name.startswith(verdict_id(""))],
        "traceability": [TRACEABILITY],
    }
    for name in dossier.capabilities.entries:
        waiting[anchor("cmc", name)] = [Part.CMC.named(name)]
    for name in dossier.comparisons.by_id:
        waiting[anchor("comparison", name)] = [Part.COMPARISON.named(name)]
    ids = []
    for line in lines:
        of_section = waiting.get(line.target)
        ids.append(of_section.pop(0) if of_section else "")
    return ids


def _regulations(dossier: Dossier) -> dict[str, str]:
    """The text of each shipped regulation that a requirement is taken from."""
    used = {judged.rule.id.rpartition(".")[0] for judged in dossier.compliance.requirements if judged.rule}
    editions = dossier.project.editions
    return {name: editions.get(name) or current_edition(name) for name in SHIPPED if name in used}


def _plain(text: Markup | str) -> str:
    """A text without its markup, with a subscript written after _."""
    if not isinstance(text, Markup):
        return text
    return Markup(text.replace(Markup("<sub>"), "_")).striptags()


def _findings(findings: Iterable[Finding]) -> dict[str, str]:
    """How many findings are open and accepted, by code and subject. Lines and messages move too easily."""
    counts: dict[str, Counter[str]] = {}
    for finding in findings:
        key = f"{finding.code} ({finding.subject or finding.where.file})"
        status = "accepted" if finding.accepted else "open"
        counts.setdefault(key, Counter())[status] += 1
    found = {}
    for key, by_status in counts.items():
        found[key] = ", ".join(f"{count} {status}" for status, count in by_status.items())
    return found


def _follows(name: str, term: Term) -> tuple[str, ...] | None:
    """The names that a component's amount depends on, where that is known."""
    if not isinstance(term, SizedTerm):
        return None
    return tuple(name if used == OWN else used for used in tree.names(term.size.node))


def _terms(state: State, states: Mapping[str, State], names: dict[Source, str]) -> Terms:
    """One budget's own terms. `names` gathers the errors' names from one budget to the next."""
    inputs = state.budget.inputs
    origins = {}
    gains = {}
    for name, item in inputs.items():
        if item.origin:
            origins[name] = item.origin.id
        if item.origin and item.on_curve:
            gains[name] = float(item.on_curve.gain(state.readings[name]))
    sensitivities = {}
    for output, by_input in state.sensitivities.items():
        sensitivities[output] = {name: float(by_input[name]) for name in inputs if name in by_input}
    rows = _rows(state, names)  # this names the errors, so it comes before their correlations
    correlations = _own_correlations(state, states, names)
    return Terms(
        origins=origins, rows=rows, sensitivities=sensitivities, correlations=correlations, gains=gains
    )


def _rows(state: State, names: dict[Source, str]) -> tuple[StoredComponent, ...]:
    """Every component of a budget. Errors that have no name yet are added to `names`."""
    rows = []
    for name, item in state.budget.inputs.items():
        labels = numbered(term.component.name for term in item.terms)
        for label, term, errors in zip(labels, item.terms, state.terms[name], strict=True):
            for source in errors:
                names.setdefault(source, _error_name(source, label, is_only_one=len(errors) == 1))
            row = StoredComponent(
                input=name,
                component=label,
                source=term.component.source,
                instrument=term.component.instrument,
                errors={names[source]: float(u) for source, u in errors.items()},
                follows=_follows(name, term),
            )
            rows.append(row)
    return tuple(rows)


def _error_name(source: Source, label: str, *, is_only_one: bool) -> str:
    """An error's id, with its component's label in place of the position that a reordering would change."""
    position = re.search(r":\d+$", source.id)
    if position and is_only_one and not source.id.startswith("shared:"):
        return f"{source.id[: position.start()]}:{label}"
    return source.id


def _own_correlations(
    state: State, states: Mapping[str, State], names: Mapping[Source, str]
) -> tuple[tuple[str, str, float], ...]:
    """Each pair of correlated errors once, with its r, unless a budget further up the chain has it."""
    upstream = [states[name].correlations for name in state.budget.upstream]
    found = []
    for one, row in state.correlations.items():
        for other, r in row.items():
            first = names.get(one, one.id)
            second = names.get(other, other.id)
            if first < second and not any(other in earlier.get(one, ()) for earlier in upstream):
                found.append((first, second, float(r)))
    return tuple(found)
